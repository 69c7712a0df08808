global using static System.Globalization.CultureInfo;
global using static Report;
