//! The codes of engineering units.

#[rustfmt::skip]
const UNITS: &[(u16, &str)] = &[
    (1000, "K"), (1001, "°C"), (1002, "°F"), (1010, "m"), (1012, "cm"), (1013, "mm"), (1018, "ft"), (1019, "in"),
    (1034, "m³"), (1038, "L"), (1054, "s"), (1061, "m/s"), (1077, "Hz"), (1088, "kg"), (1089, "g"), (1092, "t"),
    (1097, "kg/m³"), (1100, "g/cm³"), (1130, "Pa"), (1132, "MPa"), (1133, "kPa"), (1136, "hPa"), (1137, "bar"),
    (1138, "mbar"), (1141, "psi"), (1146, "inH2O"), (1149, "mmH2O"), (1209, "A"), (1211, "mA"), (1240, "V"),
    (1243, "mV"), (1281, "Ω"), (1302, "mS/cm"), (1322, "kg/s"), (1323, "kg/min"), (1324, "kg/h"), (1328, "t/h"),
    (1342, "%"), (1347, "m³/s"), (1349, "m³/h"), (1351, "L/s"), (1352, "L/min"), (1353, "L/h"), (1363, "US gal/min"),
    (1422, "pH"), (1423, "ppm"), (1552, "µS/cm"),
];

/// The symbol of a known unit.
pub fn unit_symbol(code: u16) -> Option<&'static str> {
    UNITS.iter().find(|(known, _)| *known == code).map(|(_, symbol)| *symbol)
}

/// The known units, each with its code and its symbol.
pub fn units() -> impl Iterator<Item = (u16, &'static str)> {
    UNITS.iter().copied()
}
