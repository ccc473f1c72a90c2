/** How to read a trace. Everything is optional and plain data. */
export interface ReadOptions {
  /** The format's name, where it is not to be recognised by content. */
  format?: string;
  /** An nginx `log_format` string. */
  logFormat?: string;
  /** A column mapping such as `time=1,object=url,size=bytes`. */
  columns?: string;
  /** Fail on the first malformed line. */
  strict?: boolean;
  /** The path of a video trace's catalogue. */
  catalog?: string;
}
