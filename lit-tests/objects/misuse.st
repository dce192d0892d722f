// RUN: %S/../expect-errors %s
INTERFACE Drive METHOD Power : INT VAR_INPUT n : INT; END_VAR END_METHOD END_INTERFACE
INTERFACE Other END_INTERFACE
CLASS Base
VAR PRIVATE secret : INT; END_VAR VAR guarded : INT; END_VAR
METHOD PRIVATE Own END_METHOD
METHOD PROTECTED Family END_METHOD
METHOD PUBLIC Open : INT END_METHOD
METHOD PUBLIC FINAL Last END_METHOD
END_CLASS
CLASS ABSTRACT Idea METHOD PUBLIC ABSTRACT Do_ END_METHOD END_CLASS
CLASS FINAL Leaf END_CLASS
FUNCTION_BLOCK Block END_FUNCTION_BLOCK
CLASS A EXTENDS Leaf END_CLASS                              // ERROR: FINAL
CLASS B EXTENDS Drive END_CLASS                             // ERROR
CLASS C IMPLEMENTS Base END_CLASS                           // ERROR
CLASS D IMPLEMENTS Drive END_CLASS                          // ERROR: Power
CLASS E EXTENDS Idea END_CLASS                              // ERROR: Do_
CLASS F EXTENDS Block END_CLASS                             // ERROR
CLASS G EXTENDS G END_CLASS                                 // ERROR
CLASS H EXTENDS Missing                                     // ERROR
METHOD OVERRIDE Run inherited := SUPER.Run(); END_METHOD
END_CLASS
INTERFACE I EXTENDS Base END_INTERFACE                      // ERROR
INTERFACE J EXTENDS J END_INTERFACE                         // ERROR
INTERFACE Shy METHOD PRIVATE Run END_METHOD END_INTERFACE   // ERROR
CLASS K METHOD ABSTRACT Run END_METHOD END_CLASS            // ERROR
CLASS L VAR_INPUT x : INT; END_VAR END_CLASS                // ERROR
CLASS M IMPLEMENTS Drive
METHOD PUBLIC Power : DINT VAR_INPUT n : INT; END_VAR END_METHOD // ERROR
END_CLASS
CLASS N IMPLEMENTS Drive
METHOD PRIVATE Power : INT VAR_INPUT n : INT; END_VAR END_METHOD // ERROR
END_CLASS
CLASS O EXTENDS Base
VAR guarded : INT; END_VAR                                  // ERROR
METHOD PUBLIC OVERRIDE Last END_METHOD                      // ERROR: FINAL
METHOD PUBLIC OVERRIDE Nothing END_METHOD                   // ERROR
METHOD PUBLIC OVERRIDE Open : BOOL END_METHOD               // ERROR
METHOD PROTECTED Family END_METHOD                          // ERROR: overrides
METHOD Twice END_METHOD
METHOD Twice END_METHOD                                     // ERROR
METHOD Use
    secret := 1;                                            // ERROR: PRIVATE
    Own();                                                  // ERROR: PRIVATE
    SUPER.Own();                                            // ERROR: PRIVATE
    THIS := NULL;                                           // ERROR
END_METHOD
END_CLASS
CLASS P EXTENDS Idea
METHOD PUBLIC OVERRIDE Do_
    SUPER.Do_();                                            // ERROR: ABSTRACT
END_METHOD
END_CLASS
CLASS Q METHOD Run SUPER.Run(); END_METHOD END_CLASS        // ERROR
FUNCTION_BLOCK R
VAR_TEMP scratch : INT; END_VAR
METHOD Run
    scratch := 1;                                           // ERROR
END_METHOD
END_FUNCTION_BLOCK
CLASS Derived EXTENDS Base END_CLASS
CLASS Real_ IMPLEMENTS Other END_CLASS
NAMESPACE One
    FUNCTION Same END_FUNCTION
    FUNCTION OnlyHere END_FUNCTION
    FUNCTION INTERNAL Secret END_FUNCTION
    TYPE INTERNAL Private_ : INT; END_TYPE
    NAMESPACE INTERNAL Hidden FUNCTION Deep END_FUNCTION END_NAMESPACE
    CLASS Tool METHOD INTERNAL Tune END_METHOD END_CLASS
END_NAMESPACE
NAMESPACE Two FUNCTION Same END_FUNCTION END_NAMESPACE
FUNCTION Both
USING One, Two;
USING Three;                                                // ERROR
    Same();                                                 // ERROR: ambiguous
    Secret();                                               // ERROR: INTERNAL
END_FUNCTION
FUNCTION Leak : Other VAR own : Real_; END_VAR
    Leak := own;                                            // ERROR
END_FUNCTION
FUNCTION main : DINT
VAR
    base : Base; derived : Derived; drive : Drive; other : Other; down : REF_TO Derived; tool : One.Tool;
    idea : Idea;                                            // ERROR: ABSTRACT
    ideas : ARRAY[1..2] OF Idea;                            // ERROR: ABSTRACT
    hidden : One.Private_;                                  // ERROR: INTERNAL
END_VAR
    base.secret := 1;                                       // ERROR
    base.guarded := 1;                                      // ERROR
    base.Own();                                             // ERROR: PRIVATE
    base.Family();                                          // ERROR: PROTECTED
    base.Absent();                                          // ERROR
    base();                                                 // ERROR
    main := base.Open;                                      // ERROR
    Leaf.Open();                                            // ERROR
    drive := base;                                          // ERROR
    drive := other;                                         // ERROR
    drive();                                                // ERROR
    down := REF(base);                                      // ERROR
    derived := base;                                        // ERROR
    base := derived;                                        // ERROR
    THIS.Open();                                            // ERROR
    OnlyHere();                                             // ERROR
    One.Secret();                                           // ERROR: INTERNAL
    One.Hidden.Deep();                                      // ERROR: INTERNAL
    tool.Tune();                                            // ERROR: INTERNAL
END_FUNCTION
