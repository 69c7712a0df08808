using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Users;

public sealed record UsersQuery : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        reading.Actor.MustBe(Role.Admin, "list users");
        var users = await UserDirectory.ReadAsync(reading.View);
        var licences = await Licences.ReadAsync(reading.View);
        string? LicenceOf(User user) => user.Revoked is null ? licences.Of(user)?.Describe() : null;
        return Report.Of(
            "Users",
            users.All,
            ("name", Show.Text, user => user.Name),
            ("role", Show.Text, user => Words.Name(user.Role)),
            ("added_at", Show.Text, user => user.Added.RecordedAt),
            ("added_by", Show.Text, user => user.Added.Actor),
            ("through_the_service", Show.Text, user => user.Issuer is not null),
            ("revoked_at", Show.Text, user => user.Revoked?.RecordedAt),
            ("indices", Reports.ShownIf(users.All.Any(user => user.Indices.Count > 0)), user =>
                string.Join(' ', user.Indices)
            ),
            ("licence", Reports.ShownIf(users.All.Any(user => LicenceOf(user) is not null)), LicenceOf)
        );
    }
}
