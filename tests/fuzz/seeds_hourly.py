from support import driver_files


def seeds():
    hours = {"2015-03-17T22": {"Dst": -223, "Kp": 7.667, "Bz": -17.1}, "2015-03-17T23": {}}
    texts = (
        driver_files.omni_text(hours),
        driver_files.omni_text(hours, extended=True),
        driver_files.dst_text({"2015-03-17": [-223, None] * 12}),
    )
    return [text.encode() for text in texts]
