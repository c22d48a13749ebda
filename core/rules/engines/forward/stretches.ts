/** Rules stand in stretches of this many, and a set of a stretch's rules is a small integer. */
export const STRETCH = 30;

export const stretchOf = (place: number): number => Math.floor(place / STRETCH);
export const bitOf = (place: number): number => 1 << (place % STRETCH);
/** Within its stretch, of the first rule in a set. */
export const placeOf = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** Something for each stretch of so many rules. */
export const byStretch = <Item>(count: number, make: (stretch: number) => Item): Item[] =>
  Array.from({ length: Math.ceil(count / STRETCH) }, (_, at) => make(at));

/** Those of some places that lie in a stretch. */
export const bitsOf = (places: readonly number[], stretch: number): number =>
  places.reduce((bits, at) => (stretchOf(at) === stretch ? bits | bitOf(at) : bits), 0);
