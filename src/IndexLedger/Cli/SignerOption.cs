using System.CommandLine;
using IndexLedger.Engine;
using IndexLedger.Ledger.Audit;

namespace IndexLedger.Cli;

/// <summary><c>--signer</c>, and the check of signatures against it.</summary>
internal sealed class SignerOption
{
    public Option<string> Option { get; } =
        Options.Parsed("--signer", "FINGERPRINT", "Accept only what this key signed.", RefuseEmpty);

    public Bundle ReadCheckedBundle(Invocation run, string path)
    {
        var bundle = Bundle.Read(path);
        Check(run, bundle.Signature, subject: path);
        return bundle;
    }

    /// <summary>Refuses another signer than the one expected, and tells the user who signed.</summary>
    public void Check(Invocation run, Signature signature, string subject)
    {
        string? expected = run.Get(Option);
        signature.MustBeBy(expected, subject);

        string message = $"{subject} is signed by {signature.Fingerprint()}.";
        if (expected is null)
            message += " Check that against the administrator's fingerprint, or give it as --signer.";
        run.Notify(message);
    }

    private static string RefuseEmpty(string fingerprint)
    {
        if (fingerprint.Length == 0)
            throw new RefusalException("The fingerprint is empty. The command that signed printed it.");
        return fingerprint;
    }
}
