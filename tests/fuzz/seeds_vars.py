SEEDS = """\
time=t:hours since 2015-3-17 0:0:1.5 +01:00,Ne=d:1e6 ions/m^3,Te=e:eV
DE-2
t,lat,lon,alt,d,e
1,2,3,400,5,0.1
2,2,3,400,5,0.2
=
time=2+3+4+5+6+7,lat=9,lon=10,radius=8,Ne=11
CHAMP
# CH-ME-2-PLP
1 2002 1 1 0 0 4.5 6768 85 -116 7.6e4 1960
2 2002 1 1 0 0 19 6768 85 -116 7.6e4 1960
=
PRN=sv,Absolute_STEC=s,satellite=craft,time=date+clock
grace a
date;clock;sv;s [TECU];GPS_Position;leo_x;leo_y;leo_z;craft
17.03.2015;04:05:06,5;G03;1,5;"[2e7 0 0]";7000;0;0;b'Cube1'
17.03.2015;04:05:07;R7;nan;(2e7, np.float64(1), 0);7000;0;0;A
=
Ne=N_elec,height=Radius
A
Epoch\tLatitude\tLongitude\tRadius\tN_elec\tFlagbits1
-\tdeg\tdeg\tkm\tcm-3\t-
479823987381000000\t1\t2\t460\t3\t256
479823987881000000\t1\t2\t460\t3\t1"""


def seeds():
    return [seed.encode() for seed in SEEDS.split("=\n")]
