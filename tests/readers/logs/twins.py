from geo_es.readers.batch import Skips, Unusable
from geo_es.readers.logs.record import Record, RecordBlock


def one_by_one(items):
    """Return the records in blocks and runs of skips as single items, in order, as a plain route gives them."""
    singles = []
    for item in items:
        if isinstance(item, RecordBlock):
            singles += map(Record, *(column.tolist() for column in vars(item).values()))
        elif isinstance(item, Skips):
            singles += [Unusable(record, item.reason) for record in item.records.tolist()]
        elif isinstance(item, Unusable):
            singles.append(item)
    return sorted(singles, key=lambda item: item.record)
