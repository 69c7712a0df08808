namespace IndexLedger.Files.Reports;

/// <summary>The forms in which a report is written.</summary>
public enum Format
{
    Table,
    Csv,
    Json,
    Parquet,
    Xlsx,
}
