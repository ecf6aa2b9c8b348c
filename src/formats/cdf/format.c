#include "formats/cdf/format.h"

#include <string.h>

static const cdf_type_info TYPES[] = {
    {CDF_INT1, CDF_SIGNED, "CDF_INT1", 1, 1},
    {CDF_INT2, CDF_SIGNED, "CDF_INT2", 2, 2},
    {CDF_INT4, CDF_SIGNED, "CDF_INT4", 4, 4},
    {CDF_INT8, CDF_SIGNED, "CDF_INT8", 8, 8},
    {CDF_UINT1, CDF_UNSIGNED, "CDF_UINT1", 1, 1},
    {CDF_UINT2, CDF_UNSIGNED, "CDF_UINT2", 2, 2},
    {CDF_UINT4, CDF_UNSIGNED, "CDF_UINT4", 4, 4},
    {CDF_REAL4, CDF_REAL, "CDF_REAL4", 4, 4},
    {CDF_REAL8, CDF_REAL, "CDF_REAL8", 8, 8},
    {CDF_EPOCH, CDF_REAL, "CDF_EPOCH", 8, 8},
    {CDF_EPOCH16, CDF_REAL, "CDF_EPOCH16", 16, 8},
    {CDF_TT2000, CDF_SIGNED, "CDF_TIME_TT2000", 8, 8},
    {CDF_BYTE, CDF_SIGNED, "CDF_BYTE", 1, 1},
    {CDF_FLOAT, CDF_REAL, "CDF_FLOAT", 4, 4},
    {CDF_DOUBLE, CDF_REAL, "CDF_DOUBLE", 8, 8},
    {CDF_CHAR, CDF_TEXT, "CDF_CHAR", 1, 1},
    {CDF_UCHAR, CDF_TEXT, "CDF_UCHAR", 1, 1},
};

const cdf_type_info *cdf_describe_type(int64_t code) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        if (TYPES[i].type == code)
            return &TYPES[i];
    return NULL;
}

#define LOAD(type, address) (*(type *)memcpy(&(type){0}, address, sizeof(type)))

int64_t cdf_integer_at(const cdf_type_info *type, const uint8_t *value) {
    bool is_signed = type->nature == CDF_SIGNED;
    switch (type->size) {
    case 1:
        return is_signed && *value >= 128 ? *value - 256 : *value;
    case 2:
        return is_signed ? (int64_t)LOAD(int16_t, value) : LOAD(uint16_t, value);
    case 4:
        return is_signed ? (int64_t)LOAD(int32_t, value) : LOAD(uint32_t, value);
    default:
        return LOAD(int64_t, value);
    }
}

double cdf_number_at(const cdf_type_info *type, const uint8_t *value) {
    if (type->nature != CDF_REAL)
        return (double)cdf_integer_at(type, value);
    return type->size == 4 ? (double)LOAD(float, value) : LOAD(double, value);
}

void cdf_numbers_at(const cdf_type_info *type, const uint8_t *values, size_t count,
                    double *numbers) {
    /* Flags and PRNs, without a choice for each value. */
    if (type->type == CDF_UINT1)
        for (size_t i = 0; i < count; i++)
            numbers[i] = values[i];
    else if (type->type == CDF_UINT2)
        for (size_t i = 0; i < count; i++)
            numbers[i] = LOAD(uint16_t, values + 2 * i);
    else
        for (size_t i = 0; i < count; i++)
            numbers[i] = cdf_number_at(type, values + i * type->size);
}

VECTORISED static void swap_words(uint8_t *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word = 0;
        memcpy(&word, values + 8 * i, 8);
        word = __builtin_bswap64(word);
        memcpy(values + 8 * i, &word, 8);
    }
}

void cdf_swap_bytes(void *values, size_t size, size_t part_size) {
    uint8_t *part = values;
    if (part_size == 8)
        swap_words(part, size / 8);
    else if (part_size > 1)
        for (; size >= part_size; size -= part_size, part += part_size)
            for (size_t low = 0, high = part_size - 1; low < high; low++, high--) {
                uint8_t kept = part[low];
                part[low] = part[high];
                part[high] = kept;
            }
}
