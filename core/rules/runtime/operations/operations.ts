import { crispTest } from "../../language/fuzzy/hedges";
import { sameValue } from "../values";
import { item, itemsOf, member, newList, store } from "./access";
import * as arithmetic from "./arithmetic";
import { cast, inDomain, unknownArgument, unknownObject } from "./checks";
import * as logic from "./logic";

/** What generated code calls by these bare names. */
export const OPERATIONS = {
  ...arithmetic,
  ...logic,
  cast,
  crispTest,
  inDomain,
  item,
  itemsOf,
  member,
  newList,
  sameValue,
  store,
  unknownArgument,
  unknownObject,
};
