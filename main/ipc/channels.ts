export const CHANNELS = { request: "reckon:request", event: "reckon:event", drop: "reckon:drop" };
