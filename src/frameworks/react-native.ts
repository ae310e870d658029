import type { Framework } from "./framework.js";

export const expoRouter: Framework = {
  dependency: "expo-router",
  entryFiles: /^(src\/)?app\//,
  scannedFolders: /^app$/,
};

/** Metro picks `db.ios.ts` over `db.ts`, and bundlers for the web do the like. */
export const PLATFORM_SUFFIX = /\.(ios|android|native|web|browser)$/;

/** A Babel plug-in turns the callbacks that these packages take into worklets, which run on another thread. */
export const WORKLET_PACKAGES = /^react-native-(reanimated|gesture-handler|worklets|vision-camera)/;
export const WORKLET_DIRECTIVE = "worklet";
