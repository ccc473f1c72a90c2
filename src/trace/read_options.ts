/** How to read a trace. Everything is optional and plain data. */
export interface ReadOptions {
  /** The format's name, where it is not to be recognised by content. */
  format?: string;
  /** An nginx `log_format` string. */
  logFormat?: string;
  /** A column mapping such as `time=1,object=url,size=bytes`. */
  columns?: string;
  /** `s`, `ms`, `us` or `ns`, for times that are numbers. */
  timeUnit?: string;
  /** `s`, `ms`, `us` or `ns`, for the time taken by a request. */
  durationUnit?: string;
  /** `dmy` or `mdy`, for dates such as 01/02/2024. */
  dateOrder?: string;
  /** `point` or `comma`, for numbers such as 1.234. */
  decimal?: string;
  /** A code page such as `gbk`, for text that is not UTF-8, UTF-16 or Windows-1252. */
  encoding?: string;
  /** The idle time that ends a session which has no logged id. 30 by default. */
  sessionIdleMinutes?: number;
  /** Fail on the first malformed line. */
  strict?: boolean;
  /** The path of a video trace's catalogue. */
  catalog?: string;
}
