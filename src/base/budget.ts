import { checkLimit, limitExceeded, type Limits } from './limits';

/** A computed field such as an excerpt loads more than it returns, so loading gets more room than the response. */
const LOADED_PER_RESPONSE_BYTE = 2;

/** What one request has used of the limits that span all its fields. */
export class Budget {
  private used = { rows: 0, records: 0, bytes: 0 };

  constructor(readonly limits: Limits) {}

  get rowsLeft(): number {
    return Math.max(0, this.limits.rows - this.used.rows);
  }

  get bytesLeft(): number {
    return Math.max(0, this.limits.responseBytes * LOADED_PER_RESPONSE_BYTE - this.used.bytes);
  }

  /** Throws if the rows or the bytes have run out. */
  check(): void {
    checkLimit('rows', this.used.rows, this.limits);
    if (this.used.bytes > this.limits.responseBytes * LOADED_PER_RESPONSE_BYTE) {
      throw limitExceeded('responseBytes', this.limits);
    }
  }

  spendRows(count: number): void {
    this.used.rows += count;
    this.check();
  }

  spendRecords(count: number): void {
    this.used.records += count;
    checkLimit('createdRecords', this.used.records, this.limits);
  }

  spendBytes(count: number): void {
    this.used.bytes += count;
    this.check();
  }

  /** Returns a function that goes back to now, so that a retry is not charged twice. */
  checkpoint(): () => void {
    const used = { ...this.used };
    return () => {
      this.used = { ...used };
    };
  }
}
