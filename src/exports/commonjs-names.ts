import type * as t from "@babel/types";
import type { Scope } from "../scan/scope";
import { siteBelow, type Site } from "../scan/site";
import { isAssigned, memberRead } from "../scan/use-kinds";
import type { Use } from "../scan/walker";
import { calleeName, calleePath, isWrapper, requiredSource, staticKey } from "../syntax/nodes";
import {
  alwaysRuns,
  functionAround,
  isHarmlessModule,
  isInFunction,
  isModuleThis,
  isOnlyRead,
  isPassedUp,
  mayReturn,
  runsLater,
  statementOf,
} from "./commonjs-places";
import { isExports, requiredVariables, starHelperSource } from "./commonjs-syntax";
import { Variables } from "./variables";

export interface CommonJsNames {
  names: Set<string>;
  /** Modules whose exports are all passed on. */
  stars: Set<string>;
  /** Whether what was exported before some point is thrown away by `module.exports = …`. */
  isReplaced: boolean;
  /** Whether `module.exports = …` stands in a branch or a function. */
  isConditional: boolean;
  hasSpreads: boolean;
  /** Whether the file may export more than these. */
  isOpen: boolean;
}

/** Follows the exported object through a file. Any use of it that is not understood leaves the list open. */
export function findCommonJsNames(program: t.Program): CommonJsNames {
  return new Finder(program).found;
}

class Finder {
  readonly found: CommonJsNames = {
    names: new Set(),
    stars: new Set(),
    isReplaced: false,
    isConditional: false,
    hasSpreads: false,
    isOpen: false,
  };
  private readonly required: Map<string, string>;
  private readonly variables: Variables;
  private isOwnDefault = false;
  private readonly followed = new Set<t.Node>();

  constructor(program: t.Program) {
    const { found } = this;
    this.required = requiredVariables(program.body);
    this.variables = new Variables(program);
    const helpers = new Set<t.Node>(program.body.filter((node) => this.isStarStatement(node)));
    const own = (name: string): Use[] =>
      this.variables.free(name).filter(({ site }) => !helpers.has(statementOf(site).node));

    const modules = own("module");
    const holders = modules.flatMap(({ site, scope }) =>
      memberRead(site)?.name === "exports" ? { site: site.parent!, scope } : [],
    );
    const replacements = holders.filter(
      ({ site }) => site.key === "left" && site.parent!.node.type === "AssignmentExpression",
    );
    const end = program.body.find(mayReturn)?.start ?? Infinity;
    const last = replacements.findLast(
      ({ site, scope }) => alwaysRuns(site.parent!) && site.node.start! < end && !this.keepsObject(site.parent!, scope),
    );
    found.isReplaced = last !== undefined;
    const since = last ? statementOf(last.site).node.start! : 0;
    const isLive = ({ site }: Holder): boolean => site.node.start! >= since || isInFunction(site);

    let isUnknown = modules.some(({ site }) => !isHarmlessModule(site));
    for (const { site, scope } of replacements.filter(
      (each) => isLive(each) && !this.keepsObject(each.site.parent!, each.scope),
    )) {
      const isRead = this.replaceWith(siteBelow(site.parent!, "right"), scope);
      if (site === last?.site) found.isOpen ||= !isRead;
      else [found.isConditional, isUnknown] = [true, isUnknown || !isRead];
      this.follow({ site: site.parent!, scope });
    }
    for (const holder of holders.filter(isLive)) this.follow(holder);
    if (!last)
      for (const use of [...own("exports"), ...own("this").filter(({ site }) => isModuleThis(site))]) this.follow(use);
    // In UMD, the names that were seen belong to a branch that does not run.
    if (isUnknown) found.names.clear();
    const reachesCache = own("require").some(
      ({ site }) => /^(cache|main)$/.test(memberRead(site)?.name ?? "") && site.parent!.key === "object",
    );
    const hasArguments = own("arguments").some(({ site }) => isModuleThis(site));
    found.isOpen ||= isUnknown || reachesCache || hasArguments || own("eval").length > 0;
  }

  /** `module.exports = api`, where `api` is the exported object already. */
  private keepsObject({ node }: Site, scope: Scope): boolean {
    const { right } = node as t.AssignmentExpression;
    return right.type === "Identifier" && isExports(this.variables.topDeclarationOf(right.name, scope));
  }

  private isStarStatement(node: t.Statement): boolean {
    const from = node.type === "ExpressionStatement" ? starHelperSource(node.expression, this.required) : undefined;
    if (from !== undefined) this.found.stars.add(from);
    return from !== undefined || (node.type === "FunctionDeclaration" && node.id?.name === "__export");
  }

  /** Takes the names of a value that becomes the exported object. Returns whether they can be known. */
  private replaceWith(site: Site, scope: Scope, seen = new Set<t.Node>()): boolean {
    const { node } = site;
    if (seen.size === seen.add(node).size) return false;
    if (isWrapper(node)) return this.replaceWith(siteBelow(site, "expression"), scope, seen);
    if (node.type === "AssignmentExpression") {
      if (node.left.type === "Identifier") this.followVariable(node.left, scope);
      return this.replaceWith(siteBelow(site, "right"), scope, seen);
    }
    if (node.type === "Identifier") {
      this.followVariable(node, scope);
      const declaration = this.variables.topDeclarationOf(node.name, scope);
      return (
        node.name === "exports" ||
        (declaration !== undefined && this.replaceWith({ ...site, node: declaration }, scope, seen))
      );
    }
    if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      for (const member of node.body.body)
        if ("key" in member && member.static && member.key.type !== "PrivateName")
          this.add(staticKey(member.key, (member as t.ClassMethod).computed));
      // Static members are inherited too.
      const inherits =
        node.superClass && !/^(\w*Error|EventEmitter|Map|Set)$/.test((node.superClass as t.Identifier).name);
      return !inherits && !node.body.body.some(({ type }) => type === "StaticBlock");
    }
    const isFrozen =
      node.type === "CallExpression" && calleePath(node.callee) === "Object.freeze" && node.arguments.length === 1;
    return (
      /Function|Literal$|^ArrayExpression$/.test(node.type) ||
      isExports(node) ||
      this.addAllOf(isFrozen ? node.arguments[0] : node)
    );
  }

  private add(name: string | undefined): void {
    if (name === undefined || name === "__proto__") this.found.isOpen = true;
    else if (name !== "prototype") this.found.names.add(name);
  }

  private addAllOf(value: t.Node | undefined): boolean {
    const from = requiredSource(value) ?? (value?.type === "Identifier" ? this.required.get(value.name) : undefined);
    if (value?.type === "Identifier" && this.variables.isWrittenTo(value.name)) this.found.isOpen = true;
    if (from !== undefined) this.found.stars.add(from);
    else if (value?.type !== "ObjectExpression") return false;
    else {
      for (const property of value.properties) {
        if (property.type !== "SpreadElement") this.add(staticKey(property.key, property.computed));
        else this.merge([property.argument]);
      }
    }
    return true;
  }

  private merge(values: t.Node[]): void {
    this.found.hasSpreads = true;
    for (const value of values) if (!this.addAllOf(value)) this.found.isOpen = true;
  }

  private followVariable(id: t.Identifier, scope: Scope): void {
    const references = this.variables.referencesTo(id, scope);
    // A global can be written to from anywhere.
    if (!references && id.name !== "exports") this.found.isOpen = true;
    for (const use of references ?? this.variables.free("exports"))
      if (references || use.site.node.start! >= id.start!) this.follow(use);
  }

  private follow({ site, scope }: Holder): void {
    if (this.followed.size === this.followed.add(site.node).size) return;
    if (!this.understands(site, scope)) this.found.isOpen = true;
  }

  /** Notes what the code around the exported object does to it. */
  private understands(site: Site, scope: Scope): boolean {
    const { key } = site;
    const parent = site.parent!;
    const holder = parent.node;
    if (isPassedUp(site)) this.follow({ site: parent, scope });
    else if (holder.type === "MemberExpression" || holder.type === "OptionalMemberExpression") {
      const name = staticKey(holder.property, holder.computed);
      if (key === "object" && isAssigned(parent) && parent.parent!.node.type !== "UnaryExpression") this.add(name);
      // `default` may be the object itself.
      else if (key === "object" && name === "default" && this.isOwnDefault) this.follow({ site: parent, scope });
      // A method that is called at once could add to its `this`.
      else if (parent.key === "callee")
        return !/^(__define|valueOf$)/.test(name ?? "") && (runsLater(site) || !this.variables.writesToThis);
    } else if (holder.type === "VariableDeclarator") {
      if (holder.id.type === "Identifier") this.followVariable(holder.id, scope);
    } else if (holder.type === "AssignmentExpression") {
      // A variable that held the object, and now may hold another that is exported in its place.
      if (key === "left")
        return (
          site.node.type !== "Identifier" ||
          site.node.name === "exports" ||
          isExports(holder.right) ||
          holder.right.type === "AssignmentExpression" ||
          isExports((parent.parent!.node as t.AssignmentExpression).left)
        );
      if (holder.left.type === "Identifier") this.followVariable(holder.left, scope);
      this.follow({ site: parent, scope });
      // `exports.default = exports` gives nobody else a way to it.
      this.isOwnDefault ||= holder.left.type === "MemberExpression" && !isExports(holder.left);
      return (
        holder.left.type !== "MemberExpression" ||
        isExports(holder.left) ||
        staticKey(holder.left.property, holder.left.computed) === "default"
      );
    } else if (key === "arguments" && holder.type === "CallExpression")
      return this.understandsCall(holder, site, scope);
    else return isOnlyRead(site);
    return true;
  }

  private understandsCall(call: t.CallExpression, site: Site, scope: Scope): boolean {
    const name = calleeName(call);
    const [, second, ...more] = call.arguments;
    const called =
      site.node.type === "ThisExpression" ? undefined : this.variables.functionCalledBy(site.parent!, scope);
    const parameter = called?.params[site.index];
    if (parameter?.type === "Identifier" && !COMPILER_HELPER.test(name)) {
      this.followVariable(parameter, scope);
      return !this.variables.free("arguments").some(({ site: each }) => functionAround(each) === called);
    }
    // A function of the file's own can do anything, whatever it is called.
    if (call.callee.type === "Identifier" && !COMPILER_HELPER.test(name)) return false;
    // SWC's `_export(exports, { a: () => a })`.
    if (name === "_export" && site.index === 0) return this.addAllOf(second);
    if (site.index > 0) return name === "assign";
    if (name === "defineProperty") {
      if (!(second?.type === "MemberExpression" && (second.object as t.Identifier).name === "Symbol"))
        this.add(second && staticKey(second, true));
    } else if (name === "assign" || name === "defineProperties") this.merge(call.arguments.slice(1));
    else if (name === "__createBinding") this.add(more[0] && staticKey(more.at(-1)!, true));
    else if (!/^(freeze|seal|preventExtensions)$/.test(name))
      return (
        READS_ITS_ARGUMENT.test(name) ||
        (name === "call" && calleeName({ callee: (call.callee as t.MemberExpression).object }) === "hasOwnProperty")
      );
    this.follow({ site: site.parent!, scope });
    return true;
  }
}

/** An expression whose value is the exported object. */
type Holder = Pick<Use, "site" | "scope">;

const COMPILER_HELPER = /^(_export|__createBinding)$/;
const READS_ITS_ARGUMENT = /^(keys|values|entries|hasOwn|getOwnPropertyNames|stringify)$/;
