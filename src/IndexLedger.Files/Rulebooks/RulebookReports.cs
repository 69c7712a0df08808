using IndexLedger.Engine;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Reports;

namespace IndexLedger.Files.Rulebooks;

public static class RulebookReports
{
    public static Report Shipped() =>
        Report.Of(
            "Shipped rulebooks",
            RulebookFile.ShippedNames.Select(name => (Name: name, RulebookFile.Shipped(name).Rulebook)),
            ("name", Show.Text, row => row.Name),
            ("title", Show.Text, row => row.Rulebook.Name + (row.Rulebook.Inferred ? " (inferred)" : "")),
            ("universe", Show.Text, row => BuiltOn(row.Rulebook)),
            ("currency", Show.Hidden, row => row.Rulebook.Currency),
            ("base_date", Show.Hidden, row => row.Rulebook.BaseDate),
            ("launch_date", Show.Hidden, row => row.Rulebook.LaunchDate),
            ("description", Show.Hidden, row => row.Rulebook.Description)
        );

    public static string BuiltOn(Rulebook rulebook) =>
        rulebook.Underlying is { } underlying ? $"derived from {underlying}" : string.Join(" + ", rulebook.Universes);

    public static Report Inputs(Rulebook rulebook) =>
        Report.Of(
            "Inputs",
            rulebook.Inputs,
            ("input", Show.Text, need => need.ToString()),
            ("kind", Show.Text, need => Words.Name(need.Kind)),
            ("name", Show.Hidden, need => need.Name),
            ("required", Show.Text, need => need.Required)
        );

    /// <summary>The rulebook's YAML, which can be saved and edited, with its inputs as comments below.</summary>
    public static string Annotated(RulebookFile file) =>
        file.Text
        + string.Concat(
            file.Rulebook.Inputs.GroupBy(need => need.Required)
                .Select(needs =>
                    $"\n# {(needs.Key ? "Inputs that it needs" : "Inputs that it uses where they are supplied")}:\n"
                    + string.Concat(needs.Select(need => $"#   {need.ToString().ReplaceLineEndings(" ")}\n"))
                )
        );
}
