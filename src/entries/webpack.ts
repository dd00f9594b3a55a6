import { customize } from "../hosts/babel/customize";

export = customize;
