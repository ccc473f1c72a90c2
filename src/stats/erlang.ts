/**
 * Erlang's loss formula: the share of Poisson arrivals that find all `servers` busy, when `load`
 * would be in service on average without a limit. It holds for any distribution of holding times.
 */
export function erlangB(servers: number, load: number): number {
  let blocking = 1;
  for (let n = 1; n <= servers; n++) blocking = load * blocking / (n + load * blocking);
  return blocking;
}
