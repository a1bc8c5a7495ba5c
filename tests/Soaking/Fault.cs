namespace ProstheticController.Tests.Soaking;

/// <summary>Whatever the soak does to the controller, whether by mishap or by someone's order.</summary>
internal enum Fault
{
    Bursts,
    Gap,
    Backlog,
    LostPacket,
    LossyLink,
    SlowClock,
    FastClock,
    FlatStream,
    BrokenElectrode,
    Interference,
    EndlessContraction,
    CoContraction,
    BandMoved,
    LearnerStalls,
    DecoderThrows,
    DecoderGivesNaN,
    DecoderSlow,
    ControlHangs,
    WriteThrows,
    WriteBlocks,
    FoundElsewhere,
    FeedbackLate,
    FeedbackFrozen,
    FeedbackNoisy,
    FeedbackAbsurd,
    Stop,
    Arm,
    StopAndArm,
    Lock,
    Unlock,
    Open,
    SwitchButton,
    GripChosen,
    KeptStill,
    Led,
    CheckIn,
    Released,
    ProfileSwap,
    TuningChange,
    LessonImposed,
    Forget,
    AdaptationSwitched,
    ObjectPut,
    Buzz,
}

/// <summary>A fault that lasts a while, and how bad it is.</summary>
internal readonly record struct Spell(double UntilMs, double Amount = 0)
{
    public double At(double nowMs, double otherwise) => nowMs < UntilMs ? Amount : otherwise;
}
