import { companion } from "../hosts/vite/companion";

export = Object.assign(companion, { default: companion });
