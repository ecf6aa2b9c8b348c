# Run as a script: turns the file INPUT into the C file OUTPUT, which defines `const bytes SYMBOL`.
file(READ "${INPUT}" hex HEX)
string(REGEX REPLACE "(..)" "0x\\1," values "${hex}")
file(WRITE "${OUTPUT}" "#include \"base/assets.h\"
static const uint8_t DATA[] = {${values}0};
const bytes ${SYMBOL} = {DATA, sizeof DATA - 1};
")
