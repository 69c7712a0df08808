internal class Fault(string cause) : Exception(cause);

/// <summary>A fault inside the bundle's scope. Outside it, only something that cannot be checked.</summary>
internal sealed class Withheld(string stream) : Fault($"it needs a payload of {stream}, which is withheld");

/// <summary>Where the check has got to, and what it has and has not shown.</summary>
internal static class Report
{
    public static SortedDictionary<string, long> Counts { get; } = [];
    public static string Place { get; set; } = "the file";

    public static void Count(string what, int count = 1) => Counts[what] = Counts.GetValueOrDefault(what) + count;

    public static bool Near(double a, double b) => double.IsFinite(a) && Math.Abs(a - b) <= 1e-9 * Math.Abs(a);

    public static bool AllNear(double[] a, double[] b) => a.Length == b.Length && a.Zip(b, Near).All(same => same);

    public static void Require(bool holds, string fault) => _ = holds ? true : throw new Fault(fault);

    public static void RequireNear(double actual, double expected, string what)
    {
        if (!Near(actual, expected))
            throw new Fault($"{what} is {actual}, and should be {expected}");
    }
}
