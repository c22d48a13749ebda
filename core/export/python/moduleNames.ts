import { ReckonError } from "../../base";

/** What an export imports, directly or by way of others. */
const TAKEN = `abc array ast atexit base64 binascii bisect builtins bz2 calendar cmath
codecs collections concurrent contextlib contextvars copy copyreg csv ctypes dataclasses
datetime decimal dis encodings enum errno fcntl fnmatch functools gc genericpath grp gzip
hashlib heapq hmac importlib inspect io ipaddress itertools json keyword linecache locale
logging lzma marshal math mimetypes mmap ntpath numbers opcode operator os pathlib pickle
pkgutil platform posix posixpath pprint pwd pydoc pyexpat queue random re reprlib secrets
select selectors shutil signal site socket stat string struct subprocess sys sysconfig
tarfile tempfile textwrap threading time token tokenize traceback types typing unicodedata
urllib uuid warnings weakref xml zipfile zipimport zlib zoneinfo numpy openpyxl pandas`.split(/\s/);

/** Throws unless Python can import a module of that name, which has no `.py`. */
export function checkModuleName(name: string): void {
  if (TAKEN.includes(name)) {
    throw new ReckonError(`Python needs its own module "${name}", which ${name}.py would hide.`, {
      hint: `Give the file another name, such as my_${name}.py.`,
    });
  }
  if (name.includes(".")) {
    throw new ReckonError(`Python cannot import ${name}.py, which has a dot in its name.`, {
      hint: `Call it ${name.replaceAll(".", "_")}.py.`,
    });
  }
}
