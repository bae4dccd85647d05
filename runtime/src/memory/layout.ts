export interface MemberShape {
  readonly size: number;
  readonly align: number;
  /** The least alignment that an attribute gives it, whatever `pack` says. */
  readonly aligned?: number | undefined;
  readonly packed?: boolean | undefined;
  /** The width of a bit-field. */
  readonly bits?: number | undefined;
  /** An unnamed bit-field, which does not align the struct. */
  readonly unnamed?: boolean | undefined;
}

export interface Layout {
  readonly size: number;
  readonly align: number;
  readonly bitOffsets: readonly number[];
}

export interface LayoutOptions {
  readonly union?: boolean | undefined;
  /** The largest alignment of a member, as in `#pragma pack`. */
  readonly pack?: number | undefined;
  /** The least alignment of the whole. */
  readonly aligned?: number | undefined;
}

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** Places members as gcc does on x86-64. The transpiler uses it too, so `sizeof` agrees with the bytes. */
export function layOut(members: readonly MemberShape[], options: LayoutOptions): Layout {
  let next = 0;
  let end = 0;
  let align = options.aligned ?? 1;
  const bitOffsets = members.map(({ size, align: natural, aligned, packed, bits, unnamed }) => {
    const pack = packed ? 1 : options.pack;
    const memberAlign = Math.max(Math.min(natural, pack ?? natural), aligned ?? 1);
    let offset = options.union ? 0 : roundUp(next, aligned ? aligned * 8 : 1);
    if (bits === undefined) offset = roundUp(offset, memberAlign * 8);
    else if (bits === 0 || (pack === undefined && (offset % (size * 8)) + bits > size * 8)) {
      offset = roundUp(offset, size * 8);
    }
    if (!unnamed) align = Math.max(align, memberAlign);
    next = offset + (bits ?? size * 8);
    end = Math.max(end, next);
    return offset;
  });
  return { size: roundUp(end, align * 8) / 8, align, bitOffsets };
}
