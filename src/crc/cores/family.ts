import type { Flag } from '../../base/flags.js';
import type { Crc } from '../model/crc.js';
import type { CrcChoice } from '../model/resolve.js';
import type { Candidate, Context } from '../../compile/core.js';

/** What was asked for, with defaults filled in. The options of a family's own flags ride along. */
export interface CrcRequest extends Pick<Context, 'target' | 'goal' | 'budget'> {
  readonly crc: Crc;
  readonly dataWidth: number;
  readonly interface: string;
  readonly role: string;
  readonly arch: string;
  readonly tail: string;
  readonly byteOrder: 'little' | 'big';
  readonly latency?: number;
}

/** The options as the user gave them. */
export type Asked = Partial<Omit<CrcRequest, 'crc' | 'budget'>> & { readonly crc?: CrcChoice };

/** A kind of CRC core with its own ports. `Options` types what its `flags` add to a request. */
export interface Family<Options = object> {
  /** The values that it brings to `--interface`, `--role` and `--arch`, each with a line of description. */
  readonly interfaces?: Readonly<Record<string, string>>;
  readonly roles?: Readonly<Record<string, string>>;
  readonly archs?: Readonly<Record<string, string>>;
  /** The flags that it takes beside the common ones. Families may share one. */
  readonly flags?: readonly Flag[];
  /** How to ask for it, for an error about one of its flags: "--role check". */
  readonly askedBy: string;
  /** In place of `askedBy`, where that depends on the flag: what `request` lacks for it, or else the flag itself. */
  homeOf?(key: string, request: CrcRequest): string;
  /** Its bus has no byte lanes, so that `--tail` and `--byte-order` are refused. */
  readonly laneless?: boolean;
  /** What these options imply, such as the data width of a preset. It may not contradict the user. */
  implies?(options: Asked & Options): Asked & Options;
  /** The first family that serves a request builds it. */
  serves(request: CrcRequest & Options): boolean;
  /** Throws a `CrcsmithError` for a request that it serves and cannot meet. */
  candidates(request: CrcRequest & Options): Candidate[];
}
