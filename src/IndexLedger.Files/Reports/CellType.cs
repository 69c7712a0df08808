namespace IndexLedger.Files.Reports;

/// <summary>What a column holds, in the formats that have types.</summary>
internal enum CellType
{
    Text,
    Whole,
    Number,
    Flag,
    Date,
    Instant,
}
