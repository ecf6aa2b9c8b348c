def seeds():
    rows = (f"2015-03-17T00:{n * n // 60:02}:{n * n % 60:02}.197Z,1.5,20\r\n" for n in range(12))
    return [("Timestamp,N_ion,Flags_N_ion\r\n" + "".join(rows)).encode()]
