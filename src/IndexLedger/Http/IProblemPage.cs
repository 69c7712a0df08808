namespace IndexLedger.Http;

/// <summary>Shows a problem to a person in a browser.</summary>
internal interface IProblemPage
{
    IResult Render(Problem problem);
}
