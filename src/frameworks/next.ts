import type { Framework } from "./framework.js";

export const next: Framework = {
  signals: /^(redirect|permanentRedirect|notFound|forbidden|unauthorized)$/,
  dependency: "next",
  config: "next.config",
  entryFiles:
    /^(src\/)?(pages\/|(middleware|proxy|instrumentation|mdx-components)\.|app\/(.*\/)?(sitemap|robots|manifest|\w+-image|icon)\.)/,
  entryFilesAnywhere:
    /(^|\/)app\/(.*\/)?(page|layout|route|template|default|loading|error|global-error|not-found)\.tsx?$/,
  routeExports: /^(getServerSideProps|getStaticProps|getStaticPaths|generateMetadata|generateStaticParams)$/,
  scannedFolders: /^app$/,
  outputFolder: /^\.next$/,
};
