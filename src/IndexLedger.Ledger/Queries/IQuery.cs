using IndexLedger.Files.Reports;

namespace IndexLedger.Ledger.Queries;

/// <summary>A question about the ledger, whose answer is a table.</summary>
public interface IQuery
{
    Task<Report> AnswerAsync(Reading reading);
}
