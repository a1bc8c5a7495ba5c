using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Substitutes;

/// <summary>Runs one decoder on windows whose failed channels it has replaced.</summary>
internal sealed class SubstitutingDecoder
{
    private readonly Profile _profile;
    private readonly Calibration _calibration;
    private readonly IRmsEstimator _estimator;
    private readonly Headroom? _headroom;
    private readonly WindowPatch _patch;
    private readonly float[] _rms;
    private readonly float[] _outputs;

    private SubstitutingDecoder(
        Profile profile,
        IDecoder decoder,
        Calibration calibration,
        IRmsEstimator estimator,
        int outputs,
        Headroom? headroom = null
    )
    {
        _headroom = headroom;
        (_profile, Decoder, _calibration, _estimator) = (profile, decoder, calibration, estimator);
        _patch = new WindowPatch(profile.Layout, profile.FrontEnd);
        (_rms, _outputs) = (new float[profile.Layout.Channels], new float[outputs]);
    }

    public IDecoder Decoder { get; }

    /// <summary>For the latest window.</summary>
    public ReadOnlySpan<float> Outputs => _outputs;

    public static SubstitutingDecoder ClosedForm(Profile profile, IDecoder decoder)
    {
        var headroom = new Headroom(profile, profile.Pairwise.Classes);
        return new(
            profile,
            decoder,
            profile.Covariance.Calibration,
            new MarginalDecoder(profile, headroom.Classes),
            profile.Labels.Length,
            headroom
        );
    }

    public static SubstitutingDecoder Network(Profile profile, IDecoder decoder, IRmsEstimator estimator) =>
        new(
            profile,
            decoder,
            profile.Network!.Calibration,
            estimator,
            WindowSchemeModel.Of(profile).NetworkOutputs(profile)
        );

    /// <summary>Fills <see cref="Outputs"/>, and returns their calibration.</summary>
    /// <param name="way">Only the closed form can be refitted; a network takes that as silence.</param>
    public Calibration Decode(Window window, ChannelSet missing, Substitution way)
    {
        if (way != Substitution.None)
        {
            _patch.CopyWithout(window, missing);
            window = _patch.Window;
        }

        if (way == Substitution.Refit && _estimator is MarginalDecoder refitted && _headroom is not null)
        {
            refitted.Decode(window, missing, _headroom.Scores);
            _headroom.Fold(_outputs);
            return _profile.Pairwise.Calibration;
        }

        if (way == Substitution.Virtual)
        {
            _estimator.Estimate(window, missing, _rms);
            _patch.Fill(missing, _rms);
        }

        Decoder.Decode(window, _outputs);
        return _calibration;
    }
}
