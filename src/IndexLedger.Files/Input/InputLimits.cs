namespace IndexLedger.Files.Input;

/// <summary>
/// Far above real use: they keep a damaged or hostile file from taking the machine's time and memory.
/// </summary>
internal static class InputLimits
{
    public const long MiB = 1L << 20;
    public const long GiB = 1L << 30;

    public const long MostFileBytes = 4 * GiB;
    public const long MostUnpackedBytes = 8 * GiB;

    /// <summary>A workbook, and an archive inside another, are held in memory.</summary>
    public const long MostBytesInMemory = GiB;

    /// <summary>
    /// Market data packs to a tenth or so. The ratio is not asked of the first <see cref="FreelyUnpackedBytes"/>.
    /// </summary>
    public const int MostPackingRatio = 200;
    public const long FreelyUnpackedBytes = 32 * MiB;

    public const int MostArchiveEntries = 50_000;
    public const int MostArchiveDepth = 2;
    public const int MostColumns = 20_000;
    public const long MostSheetCells = 200_000_000;
    public const int LongestCell = 32_767;
    public const int LongestId = 64;
    public const int MostTitleRows = 100;

    public static bool IsId(string text) => text.Length <= LongestId && !text.Any(char.IsControl);
}
