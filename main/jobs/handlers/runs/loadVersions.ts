import { placed } from "../../../../core/base";
import type { StoreClient } from "../../../store/protocol";
import { type LoadedRequest, loadRequest, loadRules } from "./loadRequest";

const EARLIER = "The earlier version";

/** A run's request with an earlier text beside it, and the models and tables that either needs. */
export async function loadVersions(
  store: StoreClient,
  { before, ...input }: Parameters<typeof loadRequest>[1] & { before: string },
): Promise<LoadedRequest & { request: { before: { source: string; file: string } } }> {
  const { request, ...loaded } = await loadRequest(store, input);
  const earlier = await loadRules(store, { ...input, text: before }).catch((error: unknown) => {
    throw placed(error, { file: EARLIER });
  });
  const models = new Map([...(earlier.rules.models ?? []), ...(request.models ?? [])]);
  const tables = new Map([...(earlier.rules.tables ?? []), ...(request.tables ?? [])]);
  const others = earlier.sources.filter(
    ({ role }) => !loaded.sources.some((own) => own.role === role),
  );
  return {
    ...loaded,
    request: { ...request, models, tables, before: { source: before, file: EARLIER } },
    sources: [...loaded.sources, ...others],
  };
}
