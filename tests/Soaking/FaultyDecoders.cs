using ProstheticController.Decoding;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Soaking;

/// <summary>Makes recognisers whose real decoders throw, give NaN or take their time.</summary>
internal sealed class FaultyDecoders(Scheduler clock, Halts halts)
{
    private readonly List<TamperedDecoder> _untouched = [];

    public double ThrowUntilMs { get; set; }

    public double NaNUntilMs { get; set; }

    /// <summary>The amount is the time that each window takes.</summary>
    public Spell Slow { get; set; }

    /// <summary>When it last kept the control thread for as long as the watchdog will wait, or nearly.</summary>
    public double StalledUntilMs { get; private set; }

    /// <summary>Builds a step or a loop around a recogniser, whose warm-up is spared.</summary>
    public T Build<T>(Profile profile, Func<Recogniser?, T> around)
    {
        T built = around(
            profile.Sites is not null
                ? null
                : new Recogniser(
                    profile,
                    Wrap(new CovarianceDecoder(profile)),
                    () => profile.Network is null ? null : Wrap(new NetworkDecoder(profile)),
                    clock
                )
        );
        _untouched.ForEach(decoder => decoder.Tamper = Tamper);
        _untouched.Clear();
        return built;
    }

    private TamperedDecoder Wrap(IDecoder real)
    {
        _untouched.Add(new TamperedDecoder(real));
        return _untouched[^1];
    }

    private void Tamper(Span<float> scores)
    {
        if (clock.NowMs < Slow.UntilMs)
        {
            StalledUntilMs = Slow.Amount > 35 ? clock.NowMs + Slow.Amount : StalledUntilMs;
            clock.Block(Slow.Amount);
        }

        if (clock.NowMs < Math.Max(ThrowUntilMs, NaNUntilMs))
        {
            halts.Strike(Cause.FailedDecoder);
            scores[0] = clock.NowMs < ThrowUntilMs ? throw new InvalidOperationException("broken") : float.NaN;
        }
    }
}
