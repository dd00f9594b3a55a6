import { customize } from "../hosts/webpack";

export = customize;
