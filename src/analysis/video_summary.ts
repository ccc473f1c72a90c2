import type { VideoTrace } from "../trace/video_trace.ts";
import { formChains } from "./chains.ts";
import { inactivePhases } from "./phases.ts";

/** What `inspect` says of a video trace. */
export interface VideoSummary {
  /** Viewing sessions. */
  sessions: number;
  /** Requests for media files. */
  requests: number;
  /** The bytes sent. */
  bytes: number;
  /** Requests that named no last byte. */
  openEndedRequests: number;
  /** Chains of sequential requests. */
  chains: number;
  /** The length of the longest chain. */
  longestChainBytes: number;
  /** Silences of 40 s or more inside sessions. */
  inactivePhases: number;
}

/** Counts a video trace's requests, chains and silences. It needs no catalogue. */
export function summariseVideo(trace: VideoTrace): VideoSummary {
  const chains = formChains(trace);
  return {
    sessions: trace.sessions,
    requests: trace.length,
    bytes: chains.bytes.reduce((total, bytes) => total + bytes, 0),
    openEndedRequests: trace.openEnded.reduce((total, open) => total + open, 0),
    chains: chains.length,
    longestChainBytes: chains.bytes.reduce((most, bytes) => Math.max(most, bytes), 0),
    inactivePhases: inactivePhases(trace).length,
  };
}
