using System.CommandLine;
using System.Text;
using ProstheticController.Control;
using ProstheticController.Control.Adapting;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.State;

namespace ProstheticController.Cli.Verbs;

/// <summary>Lets a replay start with what was learnt during wear, and keep what it learns, as the service does.</summary>
internal sealed class LearntOptions
{
    public Option<string> From { get; } =
        Usage.Text(
            "--learnt",
            "FILE",
            "Start with what was learnt on this profile: an ID.learnt.json, or a file from --save-learnt."
        );

    public Option<string> To { get; } =
        Usage.Text(
            "--save-learnt",
            "FILE",
            "Write what has been learnt by the end. An existing file is replaced only on success."
        );

    public bool AreIn(ParseResult parsed) => (parsed.GetValue(From) ?? parsed.GetValue(To)) is not null;

    /// <summary>Before the replay's first sample.</summary>
    /// <exception cref="InputException">The profile does not learn, or the file cannot be used.</exception>
    public void Resume(ParseResult parsed, Replay replay)
    {
        if (!AreIn(parsed))
        {
            return;
        }

        (Learning learning, Profile profile) = (LearningOf(replay), replay.Step.Profile);
        if (parsed.GetValue(From) is not { } path)
        {
            return;
        }

        try
        {
            learning.Resume(LearntFiles.ReadFile(path, ProfileFile.IdOf(profile), profile), isStored: true);
        }
        catch (FormatException error)
        {
            throw new InputException(
                $"{path}: cannot be used ({error.Message})",
                $"give another file, or leave out {From.Name}",
                error
            );
        }
    }

    /// <summary>After its last.</summary>
    public void Save(ParseResult parsed, Replay replay)
    {
        if (parsed.GetValue(To) is { } path)
        {
            var stored = new StoredMemory(
                ProfileFile.IdOf(replay.Step.Profile),
                WearMemoryText.Of(LearningOf(replay).Remembered)
            );
            UserFile.Save(
                path,
                stream => stream.Write(Encoding.UTF8.GetBytes($"{StateFile.TextOf(stored)}\n")),
                ownerOnly: true
            );
        }
    }

    private Learning LearningOf(Replay replay) =>
        replay.Step.Learning
        ?? throw new InputException(
            $"this {replay.Step.Profile.Decoder} profile does not learn during wear",
            $"leave out {From.Name} and {To.Name}"
        );
}
