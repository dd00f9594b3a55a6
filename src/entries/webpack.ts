import { customize } from "../hosts/babel/customize";

const forLoader: (babel: never) => object = customize;
export = forLoader;
