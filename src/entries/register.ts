import { registerWithNode } from "../hosts/node/register";

registerWithNode();
