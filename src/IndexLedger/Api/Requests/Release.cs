namespace IndexLedger.Api.Requests;

public sealed record Release(DateOnly On, string Reason);
