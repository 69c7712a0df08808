namespace IndexLedger.TestSupport;

/// <summary>
/// Real market data and expected results. They belong to others, so they lie beside the repository and not in it.
/// </summary>
internal static class SharedData
{
    public static string Repository => Checkout.Root;

    /// <summary>Skips the test where the data is absent.</summary>
    public static string Path(string relative)
    {
        string shared = Checkout.SharedFolder;
        Assert.SkipUnless(
            Directory.Exists(shared),
            "This test needs the reference data in ../shared, which may not be redistributed."
        );
        return System.IO.Path.Combine(shared, relative);
    }

    public static List<Csv.Row> Table(string relative) => Csv.Parse(File.ReadAllText(Path(relative)));
}
