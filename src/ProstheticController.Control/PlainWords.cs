using ProstheticController.Decoding;
using ProstheticController.Safety;

namespace ProstheticController.Control;

/// <summary>States and faults as people are told them.</summary>
public static class PlainWords
{
    /// <summary>Programs read these, so they never change.</summary>
    public static string Name(this ControlState state) =>
        state switch
        {
            ControlState.Waiting => "waiting",
            ControlState.Active => "active",
            ControlState.Degraded => "degraded",
            ControlState.Holding => "holding",
            ControlState.Stopped => "stopped",
            _ => throw new ArgumentOutOfRangeException(nameof(state)),
        };

    public static string Explain(this Hazard hazard) =>
        hazard switch
        {
            Hazard.None => "",
            Hazard.StaleData => "the sensor's data stopped or came late",
            Hazard.LostSamples => "samples were lost",
            Hazard.FlatStream => "every electrode was flat",
            Hazard.RailedStream => "every electrode was saturated",
            Hazard.DecoderFailed => "the decoder failed",
            Hazard.NotANumber => "a velocity was not a number",
            Hazard.ControlHung => "the control thread stopped answering",
            Hazard.OutputFailed => "the output failed",
            _ => throw new ArgumentOutOfRangeException(nameof(hazard)),
        };

    /// <param name="failure">The decoder's exception, if it threw.</param>
    public static string Explain(this Fallback fallback, Exception? failure) =>
        fallback switch
        {
            Fallback.None => "",
            Fallback.InferenceFailed =>
                $"the network failed ({InputException.Printable(failure?.Message ?? "its scores were not numbers")}); falling back on the covariance decoder",
            Fallback.DeadlinesMissed =>
                "the network keeps missing its deadline; falling back on the covariance decoder",
            _ => throw new ArgumentOutOfRangeException(nameof(fallback)),
        };
}
