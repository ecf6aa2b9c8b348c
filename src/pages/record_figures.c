#include "pages/record_figures.h"

bool add_indices_of_record(const json_t *record, quantity_list *indices, failure *why) {
    SCOPED(product_list) products = {0};
    if (!products_in_record(record, &products, why))
        return false;
    for (size_t i = 0; i < products.count; i++)
        for (column_array c = products.items[i]->quantities; *c; c++)
            if ((*c)->role == ROLE_INDEX &&
                !quantity_list_add(indices, quantity_of(products.items[i], *c, &COLUMN_TEC), why))
                return false;
    return true;
}

static const json_t *part_for(const json_t *record, const quantity *q, const char *key) {
    return json_object_get(product_in_record(record, q->product), key);
}

const json_t *index_in_record(const json_t *record, const quantity *index) {
    return json_object_get(part_for(record, index, "indices"), index->name.text);
}

double highest_in_record(const json_t *record, const quantity *index) {
    return json_number_at(
        json_array_get(json_object_get(index_in_record(record, index), "strongest"), 0), "peak");
}

quantity measured_for(const quantity *index) {
    return quantity_of(index->product, index->column->index_of, &COLUMN_TEC);
}

double percent_kept(const json_t *record, const quantity *index) {
    return 100 *
           json_number_at(part_for(record, index, "shares_kept"), measured_for(index).name.text);
}
