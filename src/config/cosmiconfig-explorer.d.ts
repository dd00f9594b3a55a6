import type { CosmiconfigResult } from "cosmiconfig";

// cosmiconfig ships this class without its declaration.
declare module "cosmiconfig/dist/ExplorerSync" {
  export class ExplorerSync {
    constructor(options: object);
    search(from: string): CosmiconfigResult;
  }
}
