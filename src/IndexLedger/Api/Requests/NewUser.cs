using IndexLedger.Ledger.Users;

namespace IndexLedger.Api.Requests;

public sealed record NewUser(string Name, Role Role);
