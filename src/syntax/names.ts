import { isKeyword, isStrictBindReservedWord } from "@babel/helper-validator-identifier";

export function isIdentifierName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name) || /^[\p{ID_Start}_$][\p{ID_Continue}$\u200c\u200d]*$/u.test(name);
}

/** Whether a variable of a module can have this name. */
export function isBindable(name: string): boolean {
  return isIdentifierName(name) && !isKeyword(name) && !isStrictBindReservedWord(name, true);
}
