import type { Db } from './database.js';
import type { Statement } from './statement.js';

export interface Claimed {
  id: string;
  data: unknown;
}

/** What the two databases' job stores have in common. Delivery is at least once. */
export interface Queue {
  /** The write that adds a job, to be made with the change that causes it. An id is 32 hexadecimal digits. */
  addWrite(name: string, data: object, runAt: number, id?: string): Promise<Statement>;
  /** The write that removes a job which is no longer needed. */
  dropWrite(name: string, id: string): Statement;
  /** The names of the queues that have a job to claim. */
  due(): Promise<string[]>;
  /** `early` also takes jobs that are not due yet. */
  claim(name: string, most: number, early: boolean): Promise<Claimed[]>;
  /** Says that the jobs are still being worked on. */
  touch(name: string, ids: string[]): Promise<void>;
  done(name: string, ids: string[]): Promise<void>;
  retry(name: string, id: string): Promise<void>;
  /** Every job that is not done, for a backup. */
  waiting(db: Db): Promise<{ name: string; data: object; runAt: number }[]>;
  close(): Promise<void>;
}

/** A job whose worker has been silent this long is given to another. */
export const silenceSeconds = 20;
/** With backoff capped at five minutes, this is about a day of tries. */
export const retryLimit = 300;
export const longestRetrySeconds = 300;
