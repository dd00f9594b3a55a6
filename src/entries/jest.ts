import { withBulkImports } from "../hosts/jest/config";

export = Object.assign(withBulkImports, { default: withBulkImports });
