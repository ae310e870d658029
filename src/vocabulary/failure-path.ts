/** The way of one error class through the signatures. `At` is a node while planning, and a place in a report. */
export interface FailurePath<At> {
  readonly error: string;
  readonly thrownAt: At[];
  /** The functions that return it. */
  readonly through: At[];
  /** The calls that test it, or throw it again: at a boundary such as a controller, or where only a throw will do. */
  readonly stops: { readonly at: At; readonly how: "handled" | "boundary" | "bridged" }[];
  /** From a function to its caller, or to a stop. */
  readonly edges: { readonly from: At; readonly to: At }[];
}

export function placedPath<From, To>(path: FailurePath<From>, place: (at: From) => To): FailurePath<To> {
  return {
    error: path.error,
    thrownAt: path.thrownAt.map(place),
    through: path.through.map(place),
    stops: path.stops.map(({ at, how }) => ({ at: place(at), how })),
    edges: path.edges.map(({ from, to }) => ({ from: place(from), to: place(to) })),
  };
}
