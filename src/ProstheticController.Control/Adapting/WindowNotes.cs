using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control.Adapting;

/// <summary>Tells the learner what each window was worth, and what came of it. It allocates nothing.</summary>
internal sealed class WindowNotes
{
    private Ways _answered;

    /// <param name="taken">The motion that was meant, whether or not the limb has its joints.</param>
    /// <param name="ways">For each label, those that it moves.</param>
    /// <param name="isSuspect">An electrode is in doubt.</param>
    public WindowNote Of(
        int? taken,
        in Proposal asked,
        in StepContext context,
        in Command command,
        Ways[] ways,
        Fallback fallback,
        bool isSuspect
    )
    {
        // The learner pauses while anything is degraded, and while the wearer steers nothing.
        Ways? goal = context.Supervision?.Goal;
        WindowWorth worth =
            !context.CanTrust(asked)
            || asked.Request.Degraded
            || fallback != Fallback.None
            || (context.Supervision is not null && goal is null)
            || command.State == ControlState.Stopped
                ? WindowWorth.Unusable
            : context.IsBridged || context.IsShaken || isSuspect || context.Interference != Interference.None
                ? WindowWorth.Doubtful
            : asked.IsIdle ? WindowWorth.Idle
            : WindowWorth.Sound;

        WantedLabels wanted = default;
        for (int label = 0; goal is { } needed && label < ways.Length; label++)
        {
            wanted = !ways[label].IsEmpty && ways[label].Except(needed).IsEmpty ? wanted.With(label) : wanted;
        }

        bool isHeard = command.IsDriving || goal is not null;
        bool isAnswered = isHeard && asked.Motion is not null;
        bool undoes = isAnswered && asked.Asked.Opposes(_answered);
        _answered = isAnswered ? asked.Asked : _answered;
        return new(worth, isHeard ? taken : null, isAnswered, undoes, wanted);
    }
}
