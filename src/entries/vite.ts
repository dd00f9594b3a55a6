import { companion } from "../hosts/bundlers/companion";

export = Object.assign(companion, { default: companion });
