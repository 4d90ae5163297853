// The .zva language. docs/language.md gives its meaning.
//
// Every decision here needs one token of lookahead, so the parser never simulates its ATN: it starts quickly, and an error is
// found at the first token that cannot continue. Chains of operators are lists, so only nesting makes the parser recurse.
grammar Zva;

// SyntaxTokens makes a DELAY of an 'after' that follows 'fail' or 'repair' and cannot be a name there, and a LAW of a distribution's name.
tokens { DELAY, LAW }

file : header declaration* EOF ;

header : MODEL name (DOT name)* SEMI* ;

declaration : (value | component | crew | variable | transition | link | down | namedEstimator | measure) SEMI* ;

value          : kind=(CONST | PARAM | RARITY | LET) name (COLON type=NAME)? ASSIGN expr (TILDE delay)? ;
component      : COMPONENT name family? size? componentBody ;
crew           : CREW name size? policy=NAME ;
variable       : VAR name family? COLON range (ASSIGN expr)? ;
transition     : kind=(FAILURE | EVENT) name family? transitionBody ;
link           : LINK edge (COMMA edge)* componentBody ;
down           : DOWN WHEN expr ;
namedEstimator : ESTIMATOR name ASSIGN estimator ;
measure        : MEASURE name ASSIGN quantity (USING estimator)? ;

family : LPAREN name IN range (COMMA name IN range)* RPAREN ;
range  : sum DOTS sum ;
size   : LBRACKET expr RBRACKET ;
edge   : node (MINUS MINUS | DASH) node ;
node   : name | NUMBER ;

componentBody   : LBRACE SEMI* (componentClause SEMI*)* RBRACE ;
componentClause : kind=(FAIL | REPAIR | ACTIVE | DORMANCY | UNRELIABILITY | MTTF | MTBF | MTTR | RELIABILITY | AVAILABILITY)
                  (DELAY delay | expr) modifier* ;
modifier        : BY name | TOGETHER | WHEN expr ;

transitionBody   : LBRACE SEMI* (transitionClause SEMI*)* RBRACE ;
transitionClause : (WHEN | RATE) expr | (AFTER | DELAY) delay | EVERY expr (FROM expr)? | IMMEDIATELY
                 | (WITH expr | OTHERWISE)? SET assignment (COMMA assignment)* ;
assignment       : reference op=(ASSIGN | PLUS_ASSIGN | MINUS_ASSIGN) expr ;

// A bare time is read, so that its error can offer both of its meanings.
delay       : LAW LPAREN (lawArgument (COMMA lawArgument)*)? RPAREN | expr ;
lawArgument : expr ((ASSIGN | UNTIL) expr)? ;

quantity  : name (LPAREN (expr (words+=(BEFORE | UNTIL | AT | WITHIN) expr)*)? RPAREN)? ;
estimator : name (LPAREN (option (COMMA option)*)? RPAREN)? ;
option    : name ASSIGN expr ;

// From loosest to tightest.
expr        : (IF expr THEN expr ELSE)* disjunction ;
disjunction : conjunction ((OR | BARS) conjunction)* ;
conjunction : negation ((AND | AMPERSANDS) negation)* ;
negation    : nots+=(NOT | BANG)* sum (op=(EQ | NE | LT | LE | GT | GE) sum)? ;
sum         : product (ops+=(PLUS | MINUS) product)* ;
product     : factor (ops+=(TIMES | SLASH | PER) factor)* ;

// A unit after an exponent applies to the whole power: 10^3 days is a thousand days.
factor   : signs+=(PLUS | MINUS)* atom inner=unit? (exponent outer=unit?)? ;
exponent : SUPERSCRIPT | CARET signs+=(PLUS | MINUS)* atom exponent? ;
unit     : UNIT | PERCENT ;

atom      : NUMBER | LPAREN expr RPAREN | reference ;
reference : name arguments? (DOT member=name)? ;

// A call, a member of a family, or with ranges and a body, a loop.
arguments : LPAREN (argument (COMMA argument)* (COLON body=expr)?)? RPAREN ;
argument  : expr (IN range)? ;

// Only 'if' and 'not' are reserved. Any other keyword is a name wherever a name or a value is due.
name
  : NAME | UNIT
  | ACTIVE | AND | BEFORE | BY | COMPONENT | CONST | CREW | DORMANCY | DOWN | ELSE | ESTIMATOR | EVENT | FAIL | FAILURE | IN | LET
  | LINK | MEASURE | MODEL | OR | PARAM | RARITY | RATE | REPAIR | SET | THEN | TOGETHER | UNRELIABILITY | UNTIL | USING | VAR | WHEN
  | AFTER | AT | AVAILABILITY | EVERY | FROM | IMMEDIATELY | MTBF | MTTF | MTTR | OTHERWISE | PER | RELIABILITY | WITH | WITHIN
  ;

ACTIVE        : 'active' ;
AFTER         : 'after' ;
AND           : 'and' ;
AT            : 'at' ;
AVAILABILITY  : 'availability' ;
BEFORE        : 'before' ;
BY            : 'by' ;
COMPONENT     : 'component' ;
CONST         : 'const' ;
CREW          : 'crew' ;
DORMANCY      : 'dormancy' ;
DOWN          : 'down' ;
ELSE          : 'else' ;
ESTIMATOR     : 'estimator' ;
EVENT         : 'event' ;
EVERY         : 'every' ;
FAIL          : 'fail' ;
FAILURE       : 'failure' ;
FROM          : 'from' ;
IF            : 'if' ;
IMMEDIATELY   : 'immediately' ;
IN            : 'in' ;
LET           : 'let' ;
LINK          : 'link' ;
MEASURE       : 'measure' ;
MODEL         : 'model' ;
MTBF          : 'mtbf' ;
MTTF          : 'mttf' ;
MTTR          : 'mttr' ;
NOT           : 'not' ;
OR            : 'or' ;
OTHERWISE     : 'otherwise' ;
PARAM         : 'param' ;
PER           : 'per' ;
RARITY        : 'rarity' ;
RATE          : 'rate' ;
RELIABILITY   : 'reliability' ;
REPAIR        : 'repair' ;
SET           : 'set' ;
THEN          : 'then' ;
TOGETHER      : 'together' ;
UNRELIABILITY : 'unreliability' ;
UNTIL         : 'until' ;
USING         : 'using' ;
VAR           : 'var' ;
WHEN          : 'when' ;
WITH          : 'with' ;
WITHIN        : 'within' ;

// SyntaxTokens makes a unit of a short name, such as h, where it follows a number or 'per'.
UNIT : ('second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year' | 'fit' | 'bit' | 'byte') 's'? | 'FIT' | [kMGTP] 'B' | [KMGTP] 'iB' ;

// SyntaxTokens stands an ASCII letter in for every other letter, mark, digit and subscript digit that a name may hold,
// which keeps Unicode's tables out of the lexer.
NAME : [a-zA-Z_] [a-zA-Z_0-9]* ;

NUMBER      : (Digits ('.' Digits)? | '.' Digits) Exponent? | Digits '.' Exponent ;
SUPERSCRIPT : [\u207A\u207B]? [\u2070\u00B9\u00B2\u00B3\u2074-\u2079]+ ;

fragment Digits   : [0-9]+ ;
fragment Exponent : [eE] (Minus | '+')? Digits ;
fragment Minus    : [\-\u2212\u2013] ; // the hyphen, the minus sign and the en dash

PLUS         : '+' ;
MINUS        : Minus ;
TIMES        : [*\u00B7\u00D7\u22C5\u2219\u2217] ; // also the middle dot, the cross and their look-alikes
SLASH        : '/' ;
CARET        : '^' ;
PERCENT      : '%' ;
EQ           : '==' ;
NE           : '!=' | '\u2260' ;
LT           : '<' ;
LE           : '<=' | [\u2264\u2A7D] ;
GT           : '>' ;
GE           : '>=' | [\u2265\u2A7E] ;
AMPERSANDS   : '&&' ;
BARS         : '||' ;
BANG         : '!' ;
ASSIGN       : '=' ;
PLUS_ASSIGN  : '+=' ;
MINUS_ASSIGN : Minus '=' ;
DASH         : '\u2014' ; // what a word processor makes of --
TILDE        : '~' ;
DOTS         : '..' ;
DOT          : '.' ;
COMMA        : ',' ;
COLON        : ':' ;
SEMI         : ';' ;
LPAREN       : '(' ;
RPAREN       : ')' ;
LBRACKET     : '[' ;
RBRACKET     : ']' ;
LBRACE       : '{' ;
RBRACE       : '}' ;

LINE_COMMENT  : '//' ~[\r\n\u0085\u2028\u2029]* -> channel(HIDDEN) ;
BLOCK_COMMENT : '/*' .*? ('*/' | EOF) -> channel(HIDDEN) ;
SPACE         : [ \t-\r\u001A\u0085\u00A0\u1680\u2000-\u200B\u200E\u200F\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]+ -> skip ;
UNEXPECTED    : . ;
