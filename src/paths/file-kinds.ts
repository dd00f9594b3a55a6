export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export const CODE_FILE = /\.[cm]?[jt]sx?$/;
