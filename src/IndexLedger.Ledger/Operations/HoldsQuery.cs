using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Operations;

public sealed record HoldsQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("list held days");
        return Report.Of(
            "Held days",
            await Hold.AllAsync(reading.View),
            ("index", Show.Text, hold => hold.Index),
            ("date", Show.Text, hold => hold.Held.Date),
            ("held_at", Show.Text, hold => hold.Stamp.RecordedAt),
            ("can_be_released", Show.Text, hold => hold.Held.CanBeReleased),
            ("reasons", Show.Text, hold => string.Join("; ", hold.Held.Reasons))
        );
    }
}
