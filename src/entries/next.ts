import { withBulkImporter } from "../hosts/bundlers/next";

export = Object.assign(withBulkImporter, { default: withBulkImporter });
