#!/usr/bin/env bash
# Checks the format of the C code, and runs clang-tidy. tests/c/library_test.ts runs it under the sanitizers.
set -euo pipefail
cd "$(dirname "$0")/.."

clang-format --dry-run --Werror --style=file:native/.clang-format c/*.{h,c} tests/c/*.c bench/figures/*.c
# One run for each file: given several, clang-tidy 14 loses track of va_start.
for file in "$PWD"/c/*.c; do
  clang-tidy --quiet "$file" -- -std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror
done
