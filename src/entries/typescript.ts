import { editorPlugin } from "../hosts/typescript";

export = editorPlugin;
