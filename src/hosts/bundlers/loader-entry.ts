import { loader } from "./loader";

export = loader;
