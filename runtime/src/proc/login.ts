/** What a CONNECT statement says about whom to log in as, and where. */
export interface Login {
  /** Empty for `/`, where the operating system vouches for the user. */
  readonly user: string;
  readonly password: string | undefined;
  /** A net service name, `host:port/service`, or a connect descriptor. */
  readonly alias: string | undefined;
}

/** Splits at the first `separator` outside double quotes. */
function split(text: string, separator: string): [string, string | undefined] {
  let inQuotes = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') inQuotes = !inQuotes;
    else if (text[at] === separator && !inQuotes) return [text.slice(0, at), text.slice(at + 1)];
  }
  return [text, undefined];
}

const isQuoted = (text: string): boolean => text.length > 1 && text.startsWith('"') && text.endsWith('"');

/** Reads `user/password@alias`, in which each part may be missing, with the IDENTIFIED BY and USING clauses. */
export function parseLogin(userText: string, identifiedBy?: string, using?: string): Login {
  const [credentials, userAlias] = split(userText.trim(), "@");
  const [name, ownPassword] = split(credentials, "/");
  const [givenPassword, passwordAlias] = split(identifiedBy?.trim() ?? "", "@");
  const user = name.trim();
  const password = givenPassword || ownPassword?.trim() || undefined;
  return {
    // Oracle folds a bare name to upper case, and PostgreSQL to lower.
    user: isQuoted(user) ? user.slice(1, -1) : user.toLowerCase(),
    password: password !== undefined && isQuoted(password) ? password.slice(1, -1) : password,
    alias: using?.trim() || passwordAlias?.trim() || userAlias?.trim() || undefined,
  };
}
