/** Whether an error with this SQLSTATE can come from something that Oracle works out by itself and PostgreSQL does not. */
export const isMendable = (code: string | undefined): boolean =>
  /^(42(601|883|804|725|809|846|703|P18)|22(P02|007|008)|0A000)$/.test(code ?? "");
