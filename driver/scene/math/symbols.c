#include "driver/scene/math/symbols.h"

#include <string.h>

/* Each entry is name=character, between spaces. */
static const struct {
    sp_atom_class role;
    sp_math_limits limits;
    const char *entries;
} symbols[] = {
    {SP_ATOM_ORD, SP_LIMITS_BESIDE,
     " alpha=α beta=β gamma=γ delta=δ epsilon=ϵ varepsilon=ε zeta=ζ eta=η theta=θ "
     "vartheta=ϑ iota=ι kappa=κ varkappa=ϰ lambda=λ mu=μ nu=ν xi=ξ omicron=ο pi=π "
     "varpi=ϖ rho=ρ varrho=ϱ sigma=σ varsigma=ς tau=τ upsilon=υ phi=ϕ varphi=φ chi=χ "
     "psi=ψ omega=ω Gamma=Γ Delta=Δ Theta=Θ Lambda=Λ Xi=Ξ Pi=Π Sigma=Σ Upsilon=Υ "
     "Phi=Φ Psi=Ψ Omega=Ω "},
    {SP_ATOM_ORD, SP_LIMITS_BESIDE,
     " infty=∞ partial=∂ nabla=∇ hbar=ℏ hslash=ℏ ell=ℓ Re=ℜ Im=ℑ wp=℘ aleph=ℵ imath=ı "
     "jmath=ȷ forall=∀ exists=∃ nexists=∄ neg=¬ lnot=¬ emptyset=∅ varnothing=∅ "
     "angle=∠ triangle=△ square=□ Box=□ blacksquare=■ bigstar=★ diamondsuit=♢ "
     "checkmark=✓ top=⊤ bot=⊥ prime=′ degree=° AA=Å permil=‰ S=§ pounds=£ euro=€ "
     "vdots=⋮ ddots=⋱ vert=| Vert=‖ |=‖ backslash=\\ %=% $=$ #=# &=& _=_ "},
    {SP_ATOM_BIN, SP_LIMITS_BESIDE,
     " pm=± mp=∓ times=× div=÷ cdot=⋅ ast=∗ star=⋆ circ=∘ bullet=∙ oplus=⊕ ominus=⊖ "
     "otimes=⊗ oslash=⊘ odot=⊙ cap=∩ cup=∪ wedge=∧ land=∧ vee=∨ lor=∨ setminus=∖ "
     "dagger=† dag=† ddagger=‡ diamond=⋄ minus=− "},
    {SP_ATOM_REL, SP_LIMITS_BESIDE,
     " leq=≤ le=≤ geq=≥ ge=≥ leqslant=⩽ geqslant=⩾ lt=< gt=> neq=≠ ne=≠ ll=≪ gg=≫ "
     "approx=≈ sim=∼ simeq=≃ cong=≅ equiv=≡ propto=∝ lesssim=≲ gtrsim=≳ asymp=≍ "
     "doteq=≐ triangleq=≜ coloneqq=≔ prec=≺ succ=≻ preceq=⪯ succeq=⪰ in=∈ notin=∉ "
     "ni=∋ subset=⊂ supset=⊃ subseteq=⊆ supseteq=⊇ perp=⟂ parallel=∥ mid=∣ vdash=⊢ "
     "models=⊨ to=→ rightarrow=→ gets=← leftarrow=← leftrightarrow=↔ Rightarrow=⇒ "
     "Leftarrow=⇐ Leftrightarrow=⇔ longrightarrow=⟶ longleftarrow=⟵ implies=⟹ iff=⟺ "
     "mapsto=↦ uparrow=↑ downarrow=↓ updownarrow=↕ nearrow=↗ searrow=↘ "
     "rightleftharpoons=⇌ "},
    {SP_ATOM_OPEN, SP_LIMITS_BESIDE,
     " {={ lbrace={ lbrack=[ langle=⟨ lfloor=⌊ lceil=⌈ lvert=| lVert=‖ "},
    {SP_ATOM_CLOSE, SP_LIMITS_BESIDE,
     " }=} rbrace=} rbrack=] rangle=⟩ rfloor=⌋ rceil=⌉ rvert=| rVert=‖ "},
    {SP_ATOM_PUNCT, SP_LIMITS_BESIDE, " colon=: "},
    {SP_ATOM_INNER, SP_LIMITS_BESIDE, " ldots=… dots=… cdots=⋯ "},
    {SP_ATOM_OP, SP_LIMITS_IN_DISPLAY,
     " sum=∑ prod=∏ coprod=∐ bigcup=⋃ bigcap=⋂ bigvee=⋁ bigwedge=⋀ bigoplus=⨁ "
     "bigotimes=⨂ "},
    {SP_ATOM_OP, SP_LIMITS_BESIDE, " int=∫ iint=∬ iiint=∭ oint=∮ "},
};

static const char FUNCTIONS[] = "sin|cos|tan|cot|sec|csc|arcsin|arccos|arctan|sinh|cosh|tanh|coth|"
                                "sech|exp|log|ln|lg|arg|deg|dim|hom|ker|erf|erfc|sgn";
static const char FUNCTIONS_WITH_LIMITS[] = "lim|liminf|limsup|max|min|sup|inf|det|gcd|Pr";

/* In eighteenths of an em. */
static const struct {
    const char *names;
    double width;
} spaces[] = {{",|thinspace", 3}, {":|>", 4},     {";", 5},     {"!", -3},    {" ", 6},
              {"/", 1},           {"enspace", 9}, {"quad", 18}, {"qquad", 36}};

static sp_atom symbol_of_row(size_t row, const char *character) {
    return (sp_atom){.kind = SP_MATH_SYMBOL,
                     .role = symbols[row].role,
                     .limits = symbols[row].limits,
                     .text = character};
}

bool sp_math_symbol(sp_pool *pool, const char *name, sp_atom *atom) {
    for (size_t i = 0; i < SP_COUNT(spaces); i++)
        if (sp_word_index(spaces[i].names, name) >= 0) {
            *atom = (sp_atom){.kind = SP_MATH_SPACE, .amount = spaces[i].width / 18};
            return true;
        }
    const char *key = sp_format(pool, " %s=", name);
    for (size_t i = 0; i < SP_COUNT(symbols); i++) {
        const char *found = strstr(symbols[i].entries, key);
        if (found) {
            found += strlen(key);
            *atom = symbol_of_row(i, sp_text_copy(pool, found, strcspn(found, " ")));
            return true;
        }
    }
    bool has_limits = sp_word_index(FUNCTIONS_WITH_LIMITS, name) >= 0;
    if (!has_limits && sp_word_index(FUNCTIONS, name) < 0)
        return false;
    *atom = (sp_atom){.kind = SP_MATH_WORDS,
                      .role = SP_ATOM_OP,
                      .limits = has_limits ? SP_LIMITS_IN_DISPLAY : SP_LIMITS_BESIDE,
                      .text = name};
    return true;
}

sp_atom sp_math_character(const char *character) {
    char first = *character;
    const char *text = first == '-' ? "−" : first == '*' ? "∗" : character;
    for (size_t i = 0; (unsigned char)*text > 127 && i < SP_COUNT(symbols); i++)
        if (strstr(symbols[i].entries, text))
            return symbol_of_row(i, text);
    return (sp_atom){.kind = SP_MATH_SYMBOL,
                     .role = first == '+'            ? SP_ATOM_BIN
                             : strchr("=<>:", first) ? SP_ATOM_REL
                             : strchr("([", first)   ? SP_ATOM_OPEN
                             : strchr(")]!?", first) ? SP_ATOM_CLOSE
                             : strchr(",;", first)   ? SP_ATOM_PUNCT
                                                     : SP_ATOM_ORD,
                     .text = text};
}
