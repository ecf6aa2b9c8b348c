import netCDF4
import numpy as np

from support import swarm_files


def classic(form, columns, unlimited):
    file = netCDF4.Dataset("seed", "w", format=form, memory=1)
    file.createDimension("t", None if unlimited else len(columns["Timestamp"]))
    file.createDimension("axis", 3)
    file.setncatts({"title": "SIMULATED", "prn_id": 3})
    file.createVariable("Spacecraft", "S1", ("t", "axis"))[:] = np.full(
        (len(columns["Timestamp"]), 3), b"A"
    )
    for name, values in columns.items():
        variable = file.createVariable(name, "f8", ("t", "axis")[: values.ndim], fill_value=-1)
        variable[:] = values
    file["Timestamp"].units = "milliseconds since 1970-01-01"
    file["Radius"].setncatts({"valid_range": [0.0, 9e9], "scale_factor": 1.0})
    return bytes(file.close())


def seeds():
    plasma, links = swarm_files.lp(seconds=3), swarm_files.tec(seconds=2)
    return [
        classic("NETCDF3_CLASSIC", plasma, False),
        classic("NETCDF3_64BIT_OFFSET", links, True),
        classic("NETCDF3_64BIT_DATA", plasma, True),
    ]
