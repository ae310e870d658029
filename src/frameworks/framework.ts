/** How the argument of a mock's method becomes its answer. `none` has no result: it throws, or calls the real function. */
export type Answer = "returned" | "resolved" | "implementation" | "none";

/** Facts that hold in any project, whether or not it declares the framework: the names are evidence enough. */
export interface KnownNames {
  /** Files whose exports it calls, relative to their package. */
  readonly entryFilesAnywhere?: RegExp;
  /** Exports that it calls in any file below `pages/`, `routes/` or `app/`. */
  readonly routeExports?: RegExp;
  /** Members that it calls by name. */
  readonly calledMembers?: RegExp;
  /** Functions and classes whose value is thrown to steer it, and is no failure. */
  readonly signals?: RegExp;
  /** The types of what it renders. */
  readonly markupTypes?: RegExp;
  /** Directives that change nothing about how values are passed. */
  readonly inertDirectives?: RegExp;
  /** The folder that it builds into. */
  readonly outputFolder?: RegExp;
  /** Its config files, which may replace one module with another. */
  readonly aliasConfigs?: RegExp;
  /** Functions that send the source of a callback to be run elsewhere. */
  readonly sendsSource?: RegExp;
  /** The same, under names that a project also gives to functions of its own. */
  readonly maySendSource?: RegExp;

  // Calls in tests, as dotted names.
  /** Replaces the module that its first argument names. */
  readonly mocksModule?: RegExp;
  /** KnownNames a module in order to have the real one. */
  readonly loadsRealModule?: RegExp;
  /** Runs before the imports of its file. */
  readonly isHoisted?: RegExp;
  /** Replaces every member of its only argument. */
  readonly mocksObject?: RegExp;
  /** Makes a mock function. */
  readonly makesMock?: RegExp;
  /** `(object, "name")`: watches the member, which still runs. */
  readonly spiesOnMember?: RegExp;
  /** `(object, "name")`: replaces the member with a mock that has no answer. */
  readonly stubsMember?: RegExp;
  /** Types that take a function's type and describe a mock of it: `Mock<typeof find>`. */
  readonly mockTypes?: RegExp;

  // Methods of a mock, besides those in `answers`.
  /** What follows it holds for some calls only. */
  readonly picksCalls?: RegExp;
  readonly keepsAnswers?: RegExp;
  readonly forgetsAnswers?: RegExp;
}

/** A method that makes a mock fail, and the method that gives a value in the same way. */
export interface Failure {
  readonly kind: "thrown" | "rejected";
  readonly givenBy: string;
}

export interface Framework extends KnownNames {
  readonly failures?: Readonly<Record<string, Failure>>;
  /** The package that a project depends on to use it. */
  readonly dependency?: string;
  /** The name of its config file, without the ending. */
  readonly config?: string;
  /** Files whose exports it calls, relative to that config file or to the manifest with the dependency. */
  readonly entryFiles?: RegExp;
  /** Folders in which it takes each file for a route, a component or a plugin, where the dependency is. */
  readonly scannedFolders?: RegExp;
  /** Where the runtime goes, relative to the package, if that folder exists: the one that its alias reaches. */
  readonly sharedFolder?: string;
  /** A folder in which it refuses a module with a hyphen in its name, and the settings file whose key can move that folder. */
  readonly plainNamesIn?: { readonly folder: string; readonly settings: string; readonly key: string };
  /** Its functions that pass off an object literal as a whole type, and add no members to it. */
  readonly makesPartial?: RegExp;
  /** The methods that give a mock its answers. */
  readonly answers?: Readonly<Record<string, Answer>>;
}
