// Vitest sets these in its workers, after the global set-up. Reports would be coloured, and a CI has no progress.
for (const name of ["FORCE_COLOR", "NO_COLOR", "CI"]) delete process.env[name];
