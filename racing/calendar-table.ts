// The weekends of each season, in the order of their rounds. A line has the race's local date; the
// hours ahead of UTC; each session's local start; the circuit; and the Grand Prix.
// 1 to 3 are practice, Q qualifying, T sprint qualifying, S the sprint and R the race. A session
// whose time is not published has only its day.

export const CALENDAR_TABLE: Record<number, string> = {
  2018: `
    03-25 +11 1.Fr1200 2.Fr1600 3.Sa1400 Q.Sa1700 R.Su1610 albert_park    Australian
    04-08 +03 1.Fr1400 2.Fr1800 3.Sa1500 Q.Sa1800 R.Su1810 bahrain        Bahrain
    04-15 +08 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 shanghai       Chinese
    04-29 +04 1.Fr1300 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1610 baku           Azerbaijan
    05-13 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 catalunya      Spanish
    05-27 +02 1.Th1100 2.Th1500 3.Sa1200 Q.Sa1500 R.Su1510 monaco         Monaco
    06-10 -04 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 villeneuve     Canadian
    06-24 +02 1.Fr1200 2.Fr1600 3.Sa1300 Q.Sa1600 R.Su1610 ricard         French
    07-01 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 red_bull_ring  Austrian
    07-08 +01 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 silverstone    British
    07-22 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 hockenheimring German
    07-29 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 hungaroring    Hungarian
    08-26 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 spa            Belgian
    09-02 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 monza          Italian
    09-16 +08 1.Fr1630 2.Fr2030 3.Sa1800 Q.Sa2100 R.Su2010 marina_bay     Singapore
    09-30 +03 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1410 sochi          Russian
    10-07 +09 1.Fr1000 2.Fr1400 3.Sa1200 Q.Sa1500 R.Su1410 suzuka         Japanese
    10-21 -05 1.Fr1000 2.Fr1400 3.Sa1300 Q.Sa1600 R.Su1310 americas       United States
    10-28 -06 1.Fr1000 2.Fr1400 3.Sa1000 Q.Sa1300 R.Su1310 rodriguez      Mexican
    11-11 -02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 interlagos     Brazilian
    11-25 +04 1.Fr1300 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1710 yas_marina     Abu Dhabi`,
  2019: `
    03-17 +11 1.Fr1200 2.Fr1600 3.Sa1400 Q.Sa1700 R.Su1610 albert_park    Australian
    03-31 +03 1.Fr1400 2.Fr1800 3.Sa1500 Q.Sa1800 R.Su1810 bahrain        Bahrain
    04-14 +08 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 shanghai       Chinese
    04-28 +04 1.Fr1300 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1610 baku           Azerbaijan
    05-12 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 catalunya      Spanish
    05-26 +02 1.Th1100 2.Th1500 3.Sa1200 Q.Sa1500 R.Su1510 monaco         Monaco
    06-09 -04 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 villeneuve     Canadian
    06-23 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 ricard         French
    06-30 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 red_bull_ring  Austrian
    07-14 +01 1.Fr1000 2.Fr1400 3.Sa1100 Q.Sa1400 R.Su1410 silverstone    British
    07-28 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 hockenheimring German
    08-04 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 hungaroring    Hungarian
    09-01 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 spa            Belgian
    09-08 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 monza          Italian
    09-22 +08 1.Fr1630 2.Fr2030 3.Sa1800 Q.Sa2100 R.Su2010 marina_bay     Singapore
    09-29 +03 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1410 sochi          Russian
    10-13 +09 1.Fr1000 2.Fr1400 3.Sa1200 Q.Su1000 R.Su1410 suzuka         Japanese
    10-27 -06 1.Fr1000 2.Fr1400 3.Sa1000 Q.Sa1300 R.Su1310 rodriguez      Mexican
    11-03 -06 1.Fr1100 2.Fr1500 3.Sa1300 Q.Sa1600 R.Su1310 americas       United States
    11-17 -03 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1410 interlagos     Brazilian
    12-01 +04 1.Fr1300 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1710 yas_marina     Abu Dhabi`,
  2020: `
    07-05 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 red_bull_ring  Austrian
    07-12 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 red_bull_ring  Styrian
    07-19 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 hungaroring    Hungarian
    08-02 +01 1.Fr1100 2.Fr1500 3.Sa1100 Q.Sa1400 R.Su1410 silverstone    British
    08-09 +01 1.Fr1100 2.Fr1500 3.Sa1100 Q.Sa1400 R.Su1410 silverstone    70th Anniversary
    08-16 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 catalunya      Spanish
    08-30 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 spa            Belgian
    09-06 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 monza          Italian
    09-13 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1510 mugello        Tuscan
    09-27 +03 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1410 sochi          Russian
    10-11 +02 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1410 nurburgring    Eifel
    10-25 +00 1.Fr1100 2.Fr1500 3.Sa1100 Q.Sa1400 R.Su1310 portimao       Portuguese
    11-01 +01 1.Sa1000 Q.Sa1400 R.Su1310                   imola          Emilia Romagna
    11-15 +03 1.Fr1100 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1310 istanbul       Turkish
    11-29 +03 1.Fr1400 2.Fr1800 3.Sa1400 Q.Sa1700 R.Su1710 bahrain        Bahrain
    12-06 +03 1.Fr1630 2.Fr2030 3.Sa1700 Q.Sa2000 R.Su2010 bahrain        Sakhir
    12-13 +04 1.Fr1300 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1710 yas_marina     Abu Dhabi`,
  2021: `
    03-28 +03 1.Fr1430 2.Fr1800 3.Sa1500 Q.Sa1800 R.Su1800 bahrain        Bahrain
    04-18 +02 1.Fr1100 2.Fr1430 3.Sa1100 Q.Sa1400 R.Su1500 imola          Emilia Romagna
    05-02 +01 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 portimao       Portuguese
    05-09 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 catalunya      Spanish
    05-23 +02 1.Th1130 2.Th1500 3.Sa1200 Q.Sa1500 R.Su1500 monaco         Monaco
    06-06 +04 1.Fr1230 2.Fr1600 3.Sa1300 Q.Sa1600 R.Su1600 baku           Azerbaijan
    06-20 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 ricard         French
    06-27 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 red_bull_ring  Styrian
    07-04 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 red_bull_ring  Austrian
    07-18 +01 1.Fr1430 Q.Fr1800 2.Sa1200 S.Sa1630 R.Su1500 silverstone    British
    08-01 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 hungaroring    Hungarian
    08-29 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 spa            Belgian
    09-05 +02 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 zandvoort      Dutch
    09-12 +02 1.Fr1430 Q.Fr1800 2.Sa1200 S.Sa1630 R.Su1500 monza          Italian
    09-26 +03 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 sochi          Russian
    10-10 +03 1.Fr1130 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1500 istanbul       Turkish
    10-24 -05 1.Fr1130 2.Fr1500 3.Sa1300 Q.Sa1600 R.Su1400 americas       United States
    11-07 -06 1.Fr1130 2.Fr1500 3.Sa1100 Q.Sa1400 R.Su1300 rodriguez      Mexico City
    11-14 -03 1.Fr1230 Q.Fr1600 2.Sa1200 S.Sa1630 R.Su1400 interlagos     São Paulo
    11-21 +03 1.Fr1330 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1700 losail         Qatar
    12-05 +03 1.Fr1630 2.Fr2000 3.Sa1700 Q.Sa2000 R.Su2030 jeddah         Saudi Arabian
    12-12 +04 1.Fr1330 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1700 yas_marina     Abu Dhabi`,
  2022: `
    03-20 +03 1.Fr1500 2.Fr1800 3.Sa1500 Q.Sa1800 R.Su1800 bahrain        Bahrain
    03-27 +03 1.Fr1700 2.Fr2000 3.Sa1700 Q.Sa2000 R.Su2000 jeddah         Saudi Arabian
    04-10 +10 1.Fr1300 2.Fr1600 3.Sa1300 Q.Sa1600 R.Su1500 albert_park    Australian
    04-24 +02 1.Fr1330 Q.Fr1700 2.Sa1230 S.Sa1630 R.Su1500 imola          Emilia Romagna
    05-08 -04 1.Fr1430 2.Fr1730 3.Sa1300 Q.Sa1600 R.Su1530 miami          Miami
    05-22 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 catalunya      Spanish
    05-29 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 monaco         Monaco
    06-12 +04 1.Fr1500 2.Fr1800 3.Sa1500 Q.Sa1800 R.Su1500 baku           Azerbaijan
    06-19 -04 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1400 villeneuve     Canadian
    07-03 +01 1.Fr1300 2.Fr1600 3.Sa1200 Q.Sa1500 R.Su1500 silverstone    British
    07-10 +02 1.Fr1330 Q.Fr1700 2.Sa1230 S.Sa1630 R.Su1500 red_bull_ring  Austrian
    07-24 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 ricard         French
    07-31 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 hungaroring    Hungarian
    08-28 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 spa            Belgian
    09-04 +02 1.Fr1230 2.Fr1600 3.Sa1200 Q.Sa1500 R.Su1500 zandvoort      Dutch
    09-11 +02 1.Fr1400 2.Fr1700 3.Sa1300 Q.Sa1600 R.Su1500 monza          Italian
    10-02 +08 1.Fr1800 2.Fr2100 3.Sa1800 Q.Sa2100 R.Su2000 marina_bay     Singapore
    10-09 +09 1.Fr1200 2.Fr1500 3.Sa1200 Q.Sa1500 R.Su1400 suzuka         Japanese
    10-23 -05 1.Fr1400 2.Fr1700 3.Sa1400 Q.Sa1700 R.Su1400 americas       United States
    10-30 -06 1.Fr1300 2.Fr1600 3.Sa1200 Q.Sa1500 R.Su1400 rodriguez      Mexico City
    11-13 -03 1.Fr1230 Q.Fr1600 2.Sa1230 S.Sa1630 R.Su1500 interlagos     São Paulo
    11-20 +04 1.Fr1400 2.Fr1700 3.Sa1430 Q.Sa1800 R.Su1700 yas_marina     Abu Dhabi`,
  2023: `
    03-05 +03 1.Fr1430 2.Fr1800 3.Sa1430 Q.Sa1800 R.Su1800 bahrain        Bahrain
    03-19 +03 1.Fr1630 2.Fr2000 3.Sa1630 Q.Sa2000 R.Su2000 jeddah         Saudi Arabian
    04-02 +10 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 albert_park    Australian
    04-30 +04 1.Fr1330 Q.Fr1700 T.Sa1230 S.Sa1730 R.Su1500 baku           Azerbaijan
    05-07 -04 1.Fr1400 2.Fr1730 3.Sa1230 Q.Sa1600 R.Su1530 miami          Miami
    05-28 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monaco         Monaco
    06-04 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 catalunya      Spanish
    06-18 -04 1.Fr1330 2.Fr1630 3.Sa1230 Q.Sa1600 R.Su1400 villeneuve     Canadian
    07-02 +02 1.Fr1330 Q.Fr1700 T.Sa1200 S.Sa1630 R.Su1500 red_bull_ring  Austrian
    07-09 +01 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 silverstone    British
    07-23 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 hungaroring    Hungarian
    07-30 +02 1.Fr1330 Q.Fr1700 T.Sa1200 S.Sa1705 R.Su1500 spa            Belgian
    08-27 +02 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 zandvoort      Dutch
    09-03 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monza          Italian
    09-17 +08 1.Fr1730 2.Fr2100 3.Sa1730 Q.Sa2100 R.Su2000 marina_bay     Singapore
    09-24 +09 1.Fr1130 2.Fr1500 3.Sa1130 Q.Sa1500 R.Su1400 suzuka         Japanese
    10-08 +03 1.Fr1630 Q.Fr2000 T.Sa1620 S.Sa2030 R.Su2000 losail         Qatar
    10-22 -05 1.Fr1230 Q.Fr1600 T.Sa1230 S.Sa1700 R.Su1400 americas       United States
    10-29 -06 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1400 rodriguez      Mexico City
    11-05 -03 1.Fr1130 Q.Fr1500 T.Sa1100 S.Sa1530 R.Su1400 interlagos     São Paulo
    11-18 -08 1.Th2030 2.Fr0230 3.Fr2030 Q.Sa0000 R.Sa2200 vegas          Las Vegas
    11-26 +04 1.Fr1330 2.Fr1700 3.Sa1430 Q.Sa1800 R.Su1700 yas_marina     Abu Dhabi`,
  2024: `
    03-02 +03 1.Th1430 2.Th1800 3.Fr1530 Q.Fr1900 R.Sa1800 bahrain        Bahrain
    03-09 +03 1.Th1630 2.Th2010 3.Fr1630 Q.Fr2000 R.Sa2000 jeddah         Saudi Arabian
    03-24 +11 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 albert_park    Australian
    04-07 +09 1.Fr1130 2.Fr1500 3.Sa1130 Q.Sa1500 R.Su1400 suzuka         Japanese
    04-21 +08 1.Fr1130 T.Fr1530 S.Sa1100 Q.Sa1500 R.Su1500 shanghai       Chinese
    05-05 -04 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1600 miami          Miami
    05-19 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 imola          Emilia Romagna
    05-26 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monaco         Monaco
    06-09 -04 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1400 villeneuve     Canadian
    06-23 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 catalunya      Spanish
    06-30 +02 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1500 red_bull_ring  Austrian
    07-07 +01 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 silverstone    British
    07-21 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 hungaroring    Hungarian
    07-28 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 spa            Belgian
    08-25 +02 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 zandvoort      Dutch
    09-01 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monza          Italian
    09-15 +04 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 baku           Azerbaijan
    09-22 +08 1.Fr1730 2.Fr2100 3.Sa1730 Q.Sa2100 R.Su2000 marina_bay     Singapore
    10-20 -05 1.Fr1230 T.Fr1630 S.Sa1300 Q.Sa1700 R.Su1400 americas       United States
    10-27 -06 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1400 rodriguez      Mexico City
    11-03 -03 1.Fr1130 T.Fr1530 S.Sa1100 Q.Su0730 R.Su1230 interlagos     São Paulo
    11-23 -08 1.Th1830 2.Th2200 3.Fr1830 Q.Fr2200 R.Sa2200 vegas          Las Vegas
    12-01 +03 1.Fr1630 T.Fr2030 S.Sa1700 Q.Sa2100 R.Su1900 losail         Qatar
    12-08 +04 1.Fr1330 2.Fr1700 3.Sa1430 Q.Sa1800 R.Su1700 yas_marina     Abu Dhabi`,
  2025: `
    03-16 +11 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 albert_park    Australian
    03-23 +08 1.Fr1130 T.Fr1530 S.Sa1100 Q.Sa1500 R.Su1500 shanghai       Chinese
    04-06 +09 1.Fr1130 2.Fr1500 3.Sa1130 Q.Sa1500 R.Su1400 suzuka         Japanese
    04-13 +03 1.Fr1430 2.Fr1800 3.Sa1530 Q.Sa1900 R.Su1800 bahrain        Bahrain
    04-20 +03 1.Fr1630 2.Fr2000 3.Sa1630 Q.Sa2000 R.Su2000 jeddah         Saudi Arabian
    05-04 -04 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1600 miami          Miami
    05-18 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 imola          Emilia Romagna
    05-25 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monaco         Monaco
    06-01 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 catalunya      Spanish
    06-15 -04 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1400 villeneuve     Canadian
    06-29 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 red_bull_ring  Austrian
    07-06 +01 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 silverstone    British
    07-27 +02 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1500 spa            Belgian
    08-03 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 hungaroring    Hungarian
    08-31 +02 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1500 zandvoort      Dutch
    09-07 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monza          Italian
    09-21 +04 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 baku           Azerbaijan
    10-05 +08 1.Fr1730 2.Fr2100 3.Sa1730 Q.Sa2100 R.Su2000 marina_bay     Singapore
    10-19 -05 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1400 americas       United States
    10-26 -06 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1400 rodriguez      Mexico City
    11-09 -03 1.Fr1130 T.Fr1530 S.Sa1100 Q.Sa1500 R.Su1400 interlagos     São Paulo
    11-22 -08 1.Th1630 2.Th2000 3.Fr1630 Q.Fr2000 R.Sa2000 vegas          Las Vegas
    11-30 +03 1.Fr1630 T.Fr2030 S.Sa1700 Q.Sa2100 R.Su1900 losail         Qatar
    12-07 +04 1.Fr1330 2.Fr1700 3.Sa1430 Q.Sa1800 R.Su1700 yas_marina     Abu Dhabi`,
  2026: `
    03-08 +11 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 albert_park    Australian
    03-15 +08 1.Fr1130 T.Fr1530 S.Sa1100 Q.Sa1500 R.Su1500 shanghai       Chinese
    03-29 +09 1.Fr1130 2.Fr1500 3.Sa1130 Q.Sa1500 R.Su1400 suzuka         Japanese
    05-03 -04 1.Fr1200 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1300 miami          Miami
    05-24 -04 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1600 villeneuve     Canadian
    06-07 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 monaco         Monaco
    06-14 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 catalunya      Barcelona
    06-28 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 red_bull_ring  Austrian
    07-05 +01 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1500 silverstone    British
    07-19 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 spa            Belgian
    07-26 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 hungaroring    Hungarian
    08-23 +02 1.Fr1230 T.Fr1630 S.Sa1200 Q.Sa1600 R.Su1500 zandvoort      Dutch
    09-06 +02 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 monza          Italian
    09-13 +02 1.Fr1330 2.Fr1700 3.Sa1230 Q.Sa1600 R.Su1500 madring        Spanish
    09-26 +04 1.Th1230 2.Th1600 3.Fr1230 Q.Fr1600 R.Sa1500 baku           Azerbaijan
    10-04 +08 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 sepang         Bahrain
    10-11 +08 1.Fr1630 T.Fr2030 S.Sa1700 Q.Sa2100 R.Su2000 marina_bay     Singapore
    10-25 -05 1.Fr1230 2.Fr1600 3.Sa1230 Q.Sa1600 R.Su1500 americas       United States
    11-01 -06 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1400 rodriguez      Mexico City
    11-08 -03 1.Fr1230 2.Fr1600 3.Sa1130 Q.Sa1500 R.Su1400 interlagos     São Paulo
    11-21 -08 1.Th1630 2.Th2000 3.Fr1630 Q.Fr2000 R.Sa2000 vegas          Las Vegas
    11-29 +03 1.Fr1630 2.Fr2000 3.Sa1730 Q.Sa2100 R.Su1900 losail         Qatar
    12-06 +04 1.Fr1330 2.Fr1700 3.Sa1430 Q.Sa1800 R.Su1700 yas_marina     Abu Dhabi`,
  2027: `
    03-14 +03 1.Fr T.Fr S.Sa Q.Sa R.Su bahrain        Bahrain
    03-21 +03 1.Fr 2.Fr 3.Sa Q.Sa R.Su jeddah         Saudi Arabian
    04-04 +10 1.Fr T.Fr S.Sa Q.Sa R.Su albert_park    Australian
    04-11 +09 1.Fr T.Fr S.Sa Q.Sa R.Su suzuka         Japanese
    04-18 +08 1.Fr 2.Fr 3.Sa Q.Sa R.Su shanghai       Chinese
    05-02 -04 1.Fr 2.Fr 3.Sa Q.Sa R.Su miami          Miami
    05-23 -04 1.Fr T.Fr S.Sa Q.Sa R.Su villeneuve     Canadian
    06-06 +02 1.Fr T.Fr S.Sa Q.Sa R.Su monaco         Monaco
    06-20 +01 1.Fr 2.Fr 3.Sa Q.Sa R.Su portimao       Portuguese
    07-04 +01 1.Fr T.Fr S.Sa Q.Sa R.Su silverstone    British
    07-11 +02 1.Fr 2.Fr 3.Sa Q.Sa R.Su red_bull_ring  Austrian
    07-25 +02 1.Fr 2.Fr 3.Sa Q.Sa R.Su spa            Belgian
    08-01 +02 1.Fr 2.Fr 3.Sa Q.Sa R.Su hungaroring    Hungarian
    09-05 +02 1.Fr T.Fr S.Sa Q.Sa R.Su monza          Italian
    09-12 +02 1.Fr 2.Fr 3.Sa Q.Sa R.Su madring        Spanish
    09-26 +04 1.Fr 2.Fr 3.Sa Q.Sa R.Su baku           Azerbaijan
    10-03 +03 1.Fr 2.Fr 3.Sa Q.Sa R.Su istanbul       Turkish
    10-10 +08 1.Fr 2.Fr 3.Sa Q.Sa R.Su marina_bay     Singapore
    10-24 -05 1.Fr 2.Fr 3.Sa Q.Sa R.Su americas       United States
    10-31 -06 1.Fr 2.Fr 3.Sa Q.Sa R.Su rodriguez      Mexico City
    11-07 -03 1.Fr T.Fr S.Sa Q.Sa R.Su interlagos     São Paulo
    11-20 -08 1.Th 2.Th 3.Fr Q.Fr R.Sa vegas          Las Vegas
    12-05 +03 1.Fr T.Fr S.Sa Q.Sa R.Su losail         Qatar
    12-12 +04 1.Fr T.Fr S.Sa Q.Sa R.Su yas_marina     Abu Dhabi`,
};
