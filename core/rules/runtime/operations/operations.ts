import { crispTest } from "../../language/fuzzy/hedges";
import { LOGIC } from "../../language/logic";
import { sameValue } from "../values";
import { item, itemsOf, member, newList, store } from "./access";
import * as arithmetic from "./arithmetic";
import { cast, difference, inDomain, order, unknownArgument, unknownObject } from "./checks";
import * as decimals from "./decimals";

/** What generated code calls by these bare names. */
export const OPERATIONS = {
  ...arithmetic,
  ...decimals,
  ...LOGIC,
  cast,
  crispTest,
  difference,
  inDomain,
  item,
  itemsOf,
  member,
  newList,
  order,
  sameValue,
  store,
  unknownArgument,
  unknownObject,
};
