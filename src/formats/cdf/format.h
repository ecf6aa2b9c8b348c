/* Constants of NASA's Common Data Format, as in its Internal Format Description. */
#pragma once

#include "base/compiler.h"

typedef enum {
    CDF_INT1 = 1,
    CDF_INT2 = 2,
    CDF_INT4 = 4,
    CDF_INT8 = 8,
    CDF_UINT1 = 11,
    CDF_UINT2 = 12,
    CDF_UINT4 = 14,
    CDF_REAL4 = 21,
    CDF_REAL8 = 22,
    CDF_EPOCH = 31,
    CDF_EPOCH16 = 32,
    CDF_TT2000 = 33,
    CDF_BYTE = 41,
    CDF_FLOAT = 44,
    CDF_DOUBLE = 45,
    CDF_CHAR = 51,
    CDF_UCHAR = 52
} cdf_type;

typedef enum { CDF_SIGNED, CDF_UNSIGNED, CDF_REAL, CDF_TEXT } cdf_nature;

typedef struct {
    cdf_type type;
    cdf_nature nature;
    const char *name;
    size_t size;      /* of one element */
    size_t part_size; /* of one number: an EPOCH16 holds two */
} cdf_type_info;

/* NULL for an unknown code. */
const cdf_type_info *cdf_describe_type(int64_t code);
/* One number, in this machine's byte order. */
int64_t cdf_integer_at(const cdf_type_info *type, const uint8_t *value);
double cdf_number_at(const cdf_type_info *type, const uint8_t *value);
void cdf_numbers_at(const cdf_type_info *type, const uint8_t *values, size_t count,
                    double *numbers);
void cdf_swap_bytes(void *values, size_t size, size_t part_size);

#define CDF_MAGIC_V3 0xCDF30001U
#define CDF_MAGIC_V2_6 0xCDF26002U
#define CDF_MAGIC_PLAIN 0x0000FFFFU /* also the first word before version 2.6 */
#define CDF_MAGIC_COMPRESSED 0xCCCC0001U
#define CDF_EPOCH_OF_1970_MS 62167219200000.0
#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

typedef enum {
    RECORD_CDR = 1,    /* describes the file */
    RECORD_GDR = 2,    /* heads the lists of variables and attributes */
    RECORD_R_VDR = 3,  /* describes an rVariable */
    RECORD_ADR = 4,    /* describes an attribute */
    RECORD_GR_EDR = 5, /* an attribute's entry: global, or for an rVariable */
    RECORD_VXR = 6,    /* an index of a variable's blocks */
    RECORD_VVR = 7,    /* a block of values */
    RECORD_Z_VDR = 8,
    RECORD_Z_EDR = 9,
    RECORD_CCR = 10, /* a whole compressed file */
    RECORD_CPR = 11, /* names a compression */
    RECORD_CVVR = 13 /* a compressed block of values */
} cdf_record_type;

typedef enum { CDF_UNCOMPRESSED = 0, CDF_RLE = 1, CDF_GZIP = 5 } cdf_compression;
enum { CDF_HUFFMAN = 2, CDF_ADAPTIVE_HUFFMAN = 3 };
enum { CDF_ENCODING_NETWORK = 1, CDF_ENCODING_PC = 6 };
enum { CDF_FLAG_ROW_MAJOR = 1, CDF_FLAG_SINGLE_FILE = 2 };
enum { CDF_FLAG_VARIES = 1, CDF_FLAG_HAS_PAD = 2, CDF_FLAG_COMPRESSED = 4 };
typedef enum { CDF_DENSE = 0, CDF_SPARSE_PADDED = 1, CDF_SPARSE_REPEATED = 2 } cdf_sparseness;
enum { CDF_SCOPE_GLOBAL = 1, CDF_SCOPE_GLOBAL_ASSUMED = 3 };
enum { CDF_MOST_DIMENSIONS = 10, CDF_NAME_SIZE = 256, CDF_2_NAME_SIZE = 64 };
