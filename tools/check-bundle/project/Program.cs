if (args is not ([_] or [_, "--signer", _]) || args[0].StartsWith('-'))
{
    Console.Error.WriteLine("Usage: dotnet run check-bundle.cs -- BUNDLE [--signer FINGERPRINT]");
    return 2;
}

try
{
    using var file = File.OpenRead(args[0]);
    string signer = Bundle.CheckSignature(file);
    string expected = args.ElementAtOrDefault(2) ?? signer;
    Console.WriteLine($"Signed by {signer}{(args.Length == 1 ? " (not compared: give --signer)" : "")}");
    Require(signer.Equals(expected, StringComparison.OrdinalIgnoreCase), $"the signer is not {expected}");
    Bundle.CheckContents(file);
    foreach (var (what, count) in Counts)
        Console.WriteLine($"{what}: {count:N0}");
    Console.WriteLine("All holds. Baskets, actions, dividends and holidays are taken as recorded.");
    return 0;
}
catch (Exception error)
{
    // Whatever cannot be read proves nothing, so it fails like any broken rule.
    Console.Error.WriteLine($"FAILED at {Place}: {(error is Fault ? "" : "it cannot be read: ")}{error.Message}");
    return 1;
}
